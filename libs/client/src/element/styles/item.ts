import { css } from 'lit';

/** Items, their forms, and preferences. */
export const itemStyles = css`
  ul {
    padding: 0;
    list-style: none;
  }
  li {
    display: flex;
    gap: 12px;
    padding: 12px 16px 6px;
  }
  li + li,
  .more,
  .preference {
    border-top: 1px solid var(--_border);
  }
  li.unread {
    background: color-mix(in srgb, var(--_accent) 4%, transparent);
  }
  .type {
    display: grid;
    flex: none;
    place-items: center;
    width: 30px;
    height: 30px;
    border-radius: 50%;
    background: color-mix(in srgb, currentColor 12%, transparent);
    color: var(--_accent);
  }
  .success,
  .answer strong {
    color: light-dark(#0a6e3f, #6fd6a0);
  }
  .warning,
  .high {
    color: var(--_warn);
  }
  .error,
  .critical {
    color: var(--_bad);
  }
  .body {
    flex: 1;
    min-width: 0;
  }
  .heading {
    display: flex;
    gap: 8px;
  }
  h3,
  strong {
    flex: 1;
    font-size: 1em;
    font-weight: 600;
  }
  .read h3 {
    font-weight: 400;
  }
  .dot {
    flex: none;
    margin-top: 0.45em;
    border: 4px solid var(--_accent);
    border-radius: 50%;
    align-self: start;
  }
  a {
    color: inherit;
  }
  .link {
    text-decoration-color: color-mix(in srgb, currentColor 35%, transparent);
    text-underline-offset: 3px;
  }
  .link:hover {
    color: var(--_accent);
  }
  .message {
    margin-top: 2px;
    color: var(--_muted);
    white-space: pre-wrap;
  }
  .cut {
    display: -webkit-box;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 3;
    overflow: hidden;
  }
  .actions {
    display: flex;
    flex-wrap: wrap;
    gap: 6px;
    margin: 8px 0 4px;
  }
  .action,
  .primary {
    padding: 5px 11px;
    border: 1px solid var(--_border);
    border-radius: calc(var(--_radius) * 0.6);
    background: var(--_background);
    font-size: 0.93em;
    font-weight: 500;
    text-decoration: none;
  }
  .action:hover {
    border-color: var(--_muted);
  }
  .primary {
    justify-self: start;
    border-color: transparent;
    background: var(--_accent);
    color: var(--rowcast-accent-text, light-dark(#fff, #14161b));
  }
  [aria-busy] .primary {
    cursor: progress;
  }
  .foot {
    display: flex;
    align-items: center;
    margin-inline-end: -6px;
  }
  .details {
    display: flex;
    flex: 1;
    flex-wrap: wrap;
    column-gap: 6px;
    color: var(--_muted);
    font-size: 0.86em;
  }
  .details time {
    display: flex;
  }
  .details > * + ::before {
    content: '·' / '';
    margin-inline-end: 6px;
  }
  .details b {
    font-weight: 600;
  }
  .more {
    width: 100%;
    padding: 12px;
    outline-offset: -3px;
  }

  form,
  .answer {
    display: grid;
    gap: 10px;
    margin: 8px 0 4px;
    padding: 10px 12px;
    border: 1px solid var(--_border);
    border-radius: calc(var(--_radius) * 0.75);
    background: var(--_background);
    font-size: 0.93em;
  }
  .answer {
    gap: 2px;
  }
  .answer strong {
    display: flex;
    align-items: center;
    gap: 4px;
  }
  .answer span,
  .hint {
    color: var(--_muted);
  }
  fieldset {
    min-width: 0;
    padding: 0;
    border: 0;
  }
  legend,
  .field span {
    display: block;
    padding: 0 0 3px;
    font-weight: 500;
  }
  .choice {
    display: inline-flex;
    align-items: center;
    gap: 6px;
    min-height: 26px;
    margin-inline-end: 14px;
    accent-color: var(--_accent);
  }
  .field :is(input, textarea),
  select {
    width: 100%;
    padding: 6px 8px;
    border: 1px solid color-mix(in srgb, var(--_muted) 70%, transparent);
    border-radius: calc(var(--_radius) / 2);
    background: var(--_background);
  }
  textarea {
    display: block;
    resize: vertical;
  }

  .hint {
    padding: 0 16px 12px;
  }
  .preference {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: 12px;
    padding: 10px 16px;
  }
  .preference select {
    flex: none;
    width: auto;
    max-width: 55%;
  }

  /* A phone zooms in on a field with smaller text. */
  @media (pointer: coarse) {
    .field :is(input, textarea),
    select {
      font-size: max(1em, 16px);
    }
  }
`;
