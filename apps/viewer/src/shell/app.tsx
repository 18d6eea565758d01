import './shell.css';
import type { ReactElement } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import { Playground } from '../playground/playground';
import { usePlayground } from '../playground/store';
import { useSession } from '../session/store';
import { Timeline } from '../timeline/timeline';
import { Empty } from '../ui/card';
import { Details } from './details';
import { DropTarget } from './drop-target';
import { Guard } from './guard';
import { Header } from './header';
import { Notices } from './notices';
import { Welcome } from './welcome';

export function App(): ReactElement {
  const isPlaying = usePlayground(({ isOpen }) => isOpen);
  return (
    <>
      <Header />
      <main>
        <Group>
          {isPlaying && (
            <>
              <Panel id="playground" defaultSize="32%" minSize={280} maxSize="60%">
                <Playground />
              </Panel>
              <Separator className="separator" />
            </>
          )}
          <Panel id="run" className="run">
            <Workspace isPlaying={isPlaying} />
            <Notices />
          </Panel>
        </Group>
      </main>
      <DropTarget />
    </>
  );
}

function Workspace({ isPlaying }: { isPlaying: boolean }): ReactElement {
  const run = useSession((session) => session.run);
  const activity = useSession((session) => session.activity);
  if (!run && activity) return <Empty title={`${activity}…`} />;
  if (!run)
    return isPlaying ? (
      <Empty title="Nothing has run yet">The timeline appears once the scenario runs.</Empty>
    ) : (
      <Welcome />
    );
  return (
    <Group orientation="vertical" className="workspace">
      <Panel id="timeline" defaultSize="55%" minSize={150}>
        <Guard subject={run}>
          <Timeline />
        </Guard>
      </Panel>
      <Separator className="separator" />
      <Panel id="details" minSize={37}>
        <Details />
      </Panel>
    </Group>
  );
}
