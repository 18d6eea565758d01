/** What a call is given for each argument: a variable, or a stand-in for a constant. */
export class Variable {
  constructor(
    /** For a string it is the text, and for a function its name. */
    readonly name: string,
    public value: number = 0,
  ) {}
}
