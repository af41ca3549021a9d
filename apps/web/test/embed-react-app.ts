// Served in place of the element's script, it replaces the example's tag with a React application.
import { createElement, StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { Rowcast } from '../../../libs/client/src/index.js';
import { Inbox, RowcastProvider, useUnreadCount } from '../../../libs/client/src/react/index.js';

const tag = document.querySelector('rowcast-inbox')!;
const client = new Rowcast({
  url: tag.getAttribute('hub')!,
  token: async () => (await (await fetch('/token')).json()).token,
});

function navigate(event: CustomEvent) {
  event.preventDefault();
  document.title = event.detail.url;
}

const Count = () => createElement('p', null, `The hook counts ${useUnreadCount()}`);
const bell = createElement(Inbox, { onNavigate: navigate });
const app = createElement(RowcastProvider, { client }, createElement(Count), bell);
createRoot(tag.parentElement!).render(createElement(StrictMode, null, app));
