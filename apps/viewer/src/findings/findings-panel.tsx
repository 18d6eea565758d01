import './findings.css';
import { counted, printable } from '@rtos/text';
import type { ReactElement } from 'react';
import { useRun, useSession } from '../session/store';
import { Card, Empty } from '../ui/card';
import { useFirst } from '../ui/use-first';
import type { Report } from '../worker/protocol';
import { FindingCard } from './finding-card';

export function FindingsPanel(): ReactElement {
  const report = useSession((session) => session.report);
  const faultFirst = [...(report?.findings ?? [])].sort((a, b) => a.severity.localeCompare(b.severity));
  const [shown, more] = useFirst(faultFirst, 50);
  if (!report) return <Empty title="Looking for problems…" />;
  return (
    <div className="findings">
      {shown.length === 0 && (
        <Empty title="Nothing went wrong in this run">
          Faults, deadlocks, priority inversions, missed deadlines and lost events would be listed here.
        </Empty>
      )}
      {shown.map((finding, index) => (
        <FindingCard key={index} finding={finding} />
      ))}
      {more}
      <Limits report={report} />
    </div>
  );
}

/** What the findings do not cover. */
function Limits({ report: { notShown, leftOut } }: { report: Report }): ReactElement | undefined {
  const isOwnKernel = useRun().timeline.firmware?.kernel === 'own';
  const sentences = [
    ...(isOwnKernel
      ? [
          "On the firmware's own kernel, its queues, mutexes and timers are not seen, so no mistake with them is looked for.",
        ]
      : []),
    ...notShown,
    ...leftOut
      .filter(({ count }) => count > 0)
      .map(({ rule, count }) => `The design allows ${rule}, which left out ${counted(count, 'warning')}.`),
  ];
  if (sentences.length === 0) return undefined;
  return (
    <Card title="What this run does not show">
      {sentences.map((sentence) => (
        <p key={sentence}>{printable(sentence)}</p>
      ))}
    </Card>
  );
}
