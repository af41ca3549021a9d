import { css } from 'lit';

/** The theme, the bell, the panel and the toasts. A property that starts with `_` is private. */
export const frameStyles = css`
  :host {
    display: inline-block;
    vertical-align: middle;
    --_scheme: light dark;
  }
  :host([hidden]) {
    display: none;
  }
  :host([theme='light']) {
    --_scheme: light;
  }
  :host([theme='dark']) {
    --_scheme: dark;
  }
  * {
    box-sizing: border-box;
    margin: 0;
  }
  button,
  input,
  select,
  textarea {
    font: inherit;
    color: inherit;
  }
  button {
    padding: 0;
    border: 0;
    background: none;
    cursor: pointer;
  }
  :focus-visible {
    outline: 2px solid var(--_accent, currentColor);
    outline-offset: 1px;
  }
  svg {
    flex: none;
    width: 18px;
    height: 18px;
    fill: none;
    stroke: currentColor;
    stroke-width: 1.75;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
  .unseen {
    position: absolute;
    width: 1px;
    height: 1px;
    overflow: hidden;
    clip-path: inset(50%);
  }

  #bell {
    position: relative;
    display: grid;
    place-items: center;
    width: var(--rowcast-bell-size, 40px);
    height: var(--rowcast-bell-size, 40px);
    border-radius: 25%;
  }
  #bell:hover,
  #bell[aria-expanded='true'] {
    background: color-mix(in srgb, currentColor 10%, transparent);
  }
  #bell svg {
    width: 60%;
    height: 60%;
  }
  #badge {
    position: absolute;
    top: 1px;
    inset-inline-start: 50%;
    min-width: 18px;
    padding: 0 5px;
    border-radius: 9px;
    background: var(--rowcast-badge, #d92d20);
    color: var(--rowcast-badge-text, #fff);
    font-size: 11px;
    font-weight: 600;
    line-height: 18px;
  }

  [popover] {
    color-scheme: var(--_scheme);
    --_background: var(--rowcast-background, light-dark(#fff, #1b1d23));
    --_text: var(--rowcast-text, light-dark(#1a1d24, #eceef2));
    --_muted: var(--rowcast-muted, light-dark(#5b6270, #a4abb8));
    --_border: var(--rowcast-border, light-dark(#e3e5ea, #33363f));
    --_accent: var(--rowcast-accent, light-dark(#3554d1, #93a8ff));
    --_bad: light-dark(#b42318, #ff9a90);
    --_warn: light-dark(#9a5200, #f5bd5c);
    --_radius: var(--rowcast-radius, 12px);
    --_tint: color-mix(in srgb, var(--_text) 6%, transparent);
    padding: 0;
    color: var(--_text);
    font: 400 var(--rowcast-font-size, 14px) / 1.45 var(--rowcast-font, system-ui, sans-serif);
    letter-spacing: normal;
    text-align: start;
    text-transform: none;
    white-space: normal;
    overflow-wrap: anywhere;
  }
  #panel,
  .toast {
    border: 1px solid var(--_border);
    border-radius: var(--_radius);
    background: var(--_background);
    box-shadow:
      0 1px 3px #0000001a,
      0 12px 32px #00000024;
  }
  #panel {
    inset: var(--_top) var(--_right) var(--_bottom) var(--_left);
    width: min(var(--rowcast-width, 420px), var(--_wide));
    max-height: min(var(--rowcast-height, 640px), var(--_tall));
    flex-direction: column;
    overflow: hidden;
    outline: 0;
  }
  #panel:popover-open {
    display: flex;
  }
  #content {
    flex: 1 1 auto;
    min-height: 0;
    overflow-y: auto;
    overscroll-behavior: contain;
    outline-offset: -2px;
  }
  .header {
    display: flex;
    align-items: center;
    gap: 2px;
    padding: 10px 0 4px;
    padding-inline: 16px 10px;
  }
  h2 {
    flex: 1;
    font-size: 1.1em;
    font-weight: 600;
  }
  .tool {
    display: grid;
    flex: none;
    place-items: center;
    width: 30px;
    height: 30px;
    border-radius: calc(var(--_radius) / 2);
    color: var(--_muted);
  }
  .tool:hover,
  .tool[aria-expanded='true'] {
    background: var(--_tint);
    color: var(--_text);
  }
  .plain {
    color: var(--_accent);
    font-weight: 500;
  }
  [role='tablist'] {
    display: flex;
    flex: none;
    padding: 0 9px;
    overflow-x: auto;
    scrollbar-width: none;
    box-shadow: inset 0 -1px var(--_border);
  }
  [role='tab'] {
    padding: 8px 7px;
    border-bottom: 2px solid transparent;
    color: var(--_muted);
    font-size: 0.93em;
    white-space: nowrap;
    outline-offset: -3px;
  }
  [role='tab']:hover,
  [aria-selected='true'] {
    color: var(--_text);
  }
  [role='tab'][aria-selected='true'] {
    border-color: var(--_accent);
  }
  .notice {
    display: flex;
    justify-content: space-between;
    gap: 12px;
    padding: 10px 16px;
    background: var(--_tint);
  }
  .notice.bad {
    color: var(--_bad);
  }
  .notice small {
    display: block;
    color: var(--_muted);
  }
  .notice button {
    flex: none;
  }
  .empty {
    display: grid;
    place-items: center;
    gap: 10px;
    padding: 56px 16px;
    color: var(--_muted);
  }
  .empty svg {
    width: 32px;
    height: 32px;
    stroke-width: 1.25;
  }

  #toasts {
    inset: auto;
    inset-inline-end: 16px;
    bottom: 16px;
    width: min(360px, 100vw - 32px);
    overflow: visible;
    border: 0;
    background: none;
  }
  .toast {
    display: flex;
    align-items: start;
    gap: 12px;
    margin-top: 8px;
    padding: 12px;
  }
  .toast .body {
    align-self: center;
    text-align: start;
  }
  .toast p {
    color: var(--_muted);
  }

  @media (prefers-reduced-motion: no-preference) {
    #panel,
    .toast {
      animation: enter 0.14s ease-out;
    }
  }
  @keyframes enter {
    from {
      opacity: 0;
    }
  }
  @media (max-width: 520px) {
    #panel {
      inset: 0;
      width: 100%;
      height: 100%;
      max-height: none;
      border: 0;
      border-radius: 0;
    }
    [role='tab'] {
      padding-inline: 6px;
    }
  }
  @media (pointer: coarse) {
    .tool {
      width: 40px;
      height: 40px;
    }
  }
`;
