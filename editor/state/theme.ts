import { COLOURS, useColoursOf } from '../theme.ts';
import { update } from './store.ts';

export function followSystemTheme(): void {
  const dark = matchMedia('(prefers-color-scheme: dark)');
  const apply = (): void => {
    const theme = dark.matches ? 'dark' : 'light';
    useColoursOf(theme);
    for (const [name, colour] of Object.entries(COLOURS)) {
      document.documentElement.style.setProperty(`--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`, colour);
    }
    update({ theme });
  };
  dark.addEventListener('change', apply);
  apply();
}
