import './styles/theme.css';
import './styles/base.css';
import { createRoot } from 'react-dom/client';
import { keepAddress } from './session/address';
import { followSource } from './session/sources';
import { App } from './shell/app';
import { applyTheme } from './shell/theme';

applyTheme();
keepAddress();
followSource();
createRoot(document.getElementById('app') as HTMLElement).render(<App />);
