import { textAt, valueAt } from '../reading/values.js';
import type { Format } from './format.js';
import { severityOf } from './severity.js';

/** By a heartbeat's status. */
const STATES = ['down', 'up'];

export const uptimeKuma: Format = ({ value }) => {
  const [monitor, status, time, message] = [
    'monitor.id',
    'heartbeat.status',
    'heartbeat.time',
    'msg',
  ].map((path) => textAt(value, path));
  if (status === undefined || message === undefined) return undefined;
  return [
    {
      message,
      priority: 'high',
      type: severityOf(STATES[Number(status)]).type,
      source: textAt(value, 'monitor.name'),
      url: textAt(value, 'monitor.url'),
      // A monitor's settings can hold the credentials with which it checks.
      data: { heartbeat: valueAt(value, 'heartbeat') },
      key: monitor && `monitor-${monitor}`,
      identity: monitor && time ? ['heartbeat', monitor, time, status] : undefined,
    },
  ];
};
