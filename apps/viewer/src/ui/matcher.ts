/** A text matches if it has all the words of the query, and none of those that start with a minus. `a|b` is either. */
export function matcherOf(query: string): (text: string) => boolean {
  const terms = (query.toLowerCase().match(/\S+/g) ?? [])
    .map((word) => ({
      isWanted: !word.startsWith('-'),
      choices: word.replace(/^-/, '').split('|').filter(Boolean),
    }))
    .filter(({ choices }) => choices.length > 0);
  return (text) => {
    const lower = text.toLowerCase();
    return terms.every(
      ({ isWanted, choices }) => choices.some((choice) => lower.includes(choice)) === isWanted,
    );
  };
}
