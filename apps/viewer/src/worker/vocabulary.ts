import { callSignatures, PORT_NAMES, scenarioJsonSchema } from '@rtos/scenario';
import type { Vocabulary } from './protocol';

interface Schema {
  readonly description?: string;
  readonly properties?: Record<string, Schema>;
  readonly additionalProperties?: Schema;
}

export function readVocabulary(): Vocabulary {
  return { ports: PORT_NAMES, calls: callSignatures(), keys: keysIn(scenarioJsonSchema() as Schema) };
}

function keysIn({ properties = {}, additionalProperties }: Schema): Vocabulary['keys'] {
  return [
    ...Object.entries(properties).flatMap(([name, schema]) => [
      { name, description: schema.description },
      ...keysIn(schema),
    ]),
    ...(additionalProperties ? keysIn(additionalProperties) : []),
  ];
}
