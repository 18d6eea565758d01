import type { BudgetResult } from '@rtos/firmware';
import { counted, formatShare } from '@rtos/text';
import { table } from '../terminal/table';

export function budgetsText(results: readonly BudgetResult[]): string {
  if (results.length === 0) return '';
  const rows = results.map(({ budget, name, unit, limit, measured, isKept }) => {
    const amount = (value: number): string =>
      unit === 'share' ? formatShare(value) : counted(value, unit === 'bytes' ? 'byte' : 'cycle');
    const verdict = measured === null ? 'NOT TESTED' : isKept ? 'kept' : 'BROKEN';
    return [budget, name ?? '', amount(limit), measured === null ? '-' : amount(measured), verdict];
  });
  return table(['budget', '', 'limit', 'measured', ''], rows);
}
