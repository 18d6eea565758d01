import { create } from 'zustand';
import { remember, remembered } from '../session/storage';

type Theme = 'light' | 'dark';

const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

/** The user's choice if they have made one, and otherwise the system's. */
function preferredTheme(): Theme {
  const chosen = remembered('theme');
  if (chosen === 'light' || chosen === 'dark') return chosen;
  return systemIsDark.matches ? 'dark' : 'light';
}

export const useTheme = create<Theme>(preferredTheme);

function setTheme(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
  useTheme.setState(theme, true);
}

export function applyTheme(): void {
  setTheme(preferredTheme());
  systemIsDark.addEventListener('change', () => setTheme(preferredTheme()));
}

export function toggleTheme(): void {
  const theme = useTheme.getState() === 'dark' ? 'light' : 'dark';
  remember('theme', theme);
  setTheme(theme);
}
