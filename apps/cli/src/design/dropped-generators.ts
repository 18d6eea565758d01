// A generator that is called without `yield*` does nothing, and leaves no trace for the kernel to see. But we compile
// the user's files, so each call whose result is thrown away can show that result to us first.
import { userFrameOf } from '@rtos/cpu';
import type { Design } from '@rtos/system';

const HOOK = '__rtosDropped';

/** The little of Babel that is needed here. */
interface SyntaxNode {
  readonly type: string;
  /** Only what the user wrote has it. */
  readonly loc?: unknown;
  readonly name?: string;
  readonly callee?: SyntaxNode;
  readonly property?: SyntaxNode;
  readonly delegate?: boolean;
  expression?: SyntaxNode;
  argument?: SyntaxNode;
}
interface Babel {
  readonly types: {
    callExpression(callee: SyntaxNode, args: SyntaxNode[]): SyntaxNode;
    identifier(name: string): SyntaxNode;
    stringLiteral(text: string): SyntaxNode;
  };
}
type Visit = (path: { node: SyntaxNode }) => void;

Object.assign(globalThis, { [HOOK]: (result: unknown) => result });

export function showDroppedResults({ types }: Babel): { visitor: Record<string, Visit> } {
  const shown = (call: SyntaxNode | undefined): SyntaxNode | undefined => {
    const name = call?.callee?.name ?? call?.callee?.property?.name;
    if (call?.type !== 'CallExpression' || name === undefined || name === HOOK || !call.loc) return call;
    return types.callExpression(types.identifier(HOOK), [call, types.stringLiteral(name)]);
  };
  return {
    visitor: {
      ExpressionStatement: ({ node }) => void (node.expression = shown(node.expression)),
      YieldExpression({ node }) {
        if (!node.delegate) node.argument = shown(node.argument);
      },
    },
  };
}

const isGenerator = (value: unknown): boolean => Object(value)[Symbol.toStringTag] === 'Generator';

/** Runs follow one another, so a dropped generator belongs to the one that started last. */
export function warningOfDroppedGenerators(design: Design): Design {
  return {
    ...design,
    main(rtos) {
      const hook = (result: unknown, name: string): unknown => {
        if (typeof result !== 'object' || !isGenerator(result)) return result;
        rtos.kernel.cpu.warn('missing-yield-star', {
          message: `${name} is a generator, and was called without yield*, so none of it ran.`,
          fix: `Write yield* ${name}(…), with the star.`,
          objects: [name],
          source: userFrameOf(new Error()),
        });
        return result;
      };
      Object.assign(globalThis, { [HOOK]: hook });
      return design.main(rtos);
    },
  };
}
