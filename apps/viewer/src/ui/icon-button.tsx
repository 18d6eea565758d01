import type { ComponentType, ReactElement } from 'react';

interface Props {
  readonly icon: ComponentType;
  readonly label: string;
  /** The shortcut that does the same. */
  readonly keys?: string;
  readonly disabled?: boolean;
  readonly onClick: () => void;
}

export function IconButton({ icon: Icon, label, keys, disabled, onClick }: Props): ReactElement {
  return (
    <button
      className="icon-button"
      aria-label={label}
      title={keys ? `${label} (${keys})` : label}
      disabled={disabled}
      onClick={() => onClick()}
    >
      <Icon />
    </button>
  );
}
