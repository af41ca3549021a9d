import { html, nothing, type TemplateResult } from 'lit';

const RING = 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18z';

/** Strokes on a grid of 24. */
const PATHS = {
  bell: 'M6 10a6 6 0 0 1 12 0v4l2 3.5H4L6 14zM10 21h4',
  close: 'M6 6l12 12M18 6L6 18',
  back: 'M14.5 6l-6 6 6 6',
  check: 'M5 12.5l4.5 4.5L19 7.5',
  checks: 'M2.5 12.5L7 17l9-9.5M12.5 16.5l.5.5 9-9.5',
  dot: 'M12 7.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9z',
  clock: `${RING}M12 7.5V12l3 2`,
  archive: 'M3.5 5h17v4h-17zM5 9v10h14V9M10 13h4',
  restore: 'M8.5 5L4 9.5 8.5 14M4 9.5h11a5 5 0 0 1 0 10h-4',
  sliders: 'M4 7.5h9m4 0h3M4 16.5h3m4 0h9M15 5v5M9 14v5',
  info: `${RING}M12 11.5V16M12 8v.1`,
  success: `${RING}M8.5 12.5L11 15l4.5-5.5`,
  warning: 'M12 4l9.5 16h-19zM12 10.5V14M12 17v.1',
  error: `${RING}M9 9l6 6M15 9l-6 6`,
};

type Icon = keyof typeof PATHS;

export const icon = (name: Icon): TemplateResult =>
  html`<svg viewBox="0 0 24 24" aria-hidden="true"><path d=${PATHS[name]} /></svg>`;

export function iconButton(
  name: Icon,
  label: string,
  onClick: () => void,
  aria: { describedBy?: string; expanded?: boolean } = {},
): TemplateResult {
  return html`<button
    class="tool"
    part="tool"
    title=${label}
    aria-label=${label}
    aria-describedby=${aria.describedBy ?? nothing}
    aria-expanded=${aria.expanded ?? nothing}
    @click=${onClick}
  >
    ${icon(name)}
  </button>`;
}
