import './findings.css';
import type { ReactElement } from 'react';
import { useSession } from '../session/store';
import { Empty } from '../ui/card';
import { useFirst } from '../ui/use-first';
import { FindingCard } from './finding-card';

export function FindingsPanel(): ReactElement {
  const findings = useSession(({ report }) => report?.findings);
  const faultFirst = [...(findings ?? [])].sort((a, b) => a.severity.localeCompare(b.severity));
  const [shown, more] = useFirst(faultFirst, 50);
  if (!findings) return <Empty title="Looking for problems…" />;
  if (findings.length === 0) {
    return (
      <Empty title="Nothing went wrong in this run">
        Faults, deadlocks, priority inversions, missed deadlines and lost events would be listed here.
      </Empty>
    );
  }
  return (
    <div className="findings">
      {shown.map((finding, index) => (
        <FindingCard key={index} finding={finding} />
      ))}
      {more}
    </div>
  );
}
