import { type ReactNode, useId } from 'react';
import {
  Area,
  AreaChart,
  CartesianGrid,
  ResponsiveContainer,
  Tooltip,
  XAxis,
  YAxis,
} from 'recharts';
import { formatClock, formatCompact, MINUTE } from '@/lib/format';
import { Card } from '@/ui/display';
import type { Point } from './figures';

export interface Series {
  key: Exclude<keyof Point, 'at'>;
  name: string;
  colour: string;
}

const AXIS = {
  tickLine: false,
  axisLine: false,
  tick: { fill: 'var(--color-muted)', fontSize: 11 },
};
const TOOLTIP = {
  background: 'var(--color-raised)',
  border: '1px solid var(--color-edge)',
  borderRadius: 8,
  padding: '6px 10px',
  fontSize: 12,
};

function wholeMinutes(points: Point[]): number[] {
  const every = points.length > 100 ? 5 * MINUTE : MINUTE;
  return points.map(({ at }) => at).filter((at) => at % every === 0);
}

export function Chart(props: {
  title: string;
  points: Point[];
  series: Series[];
  format: (value: number) => string;
}): ReactNode {
  const { points, series, format } = props;
  const id = useId();
  return (
    <Card className="p-4 pb-2">
      <h2 className="text-xs text-muted">{props.title}</h2>
      <p className="mt-0.5 mb-3 flex items-baseline gap-4">
        {series.map(({ key, name, colour }) => {
          const latest = points.findLast((point) => point[key] !== null)?.[key];
          return (
            <span key={key} className="flex items-baseline gap-1.5">
              <span className="text-xl font-semibold tracking-tight tabular-nums">
                {latest == null ? '–' : format(latest)}
              </span>
              <span className="text-xs" style={{ color: colour }}>
                {name}
              </span>
            </span>
          );
        })}
      </p>
      <ResponsiveContainer height={150}>
        <AreaChart data={points} aria-label={props.title} margin={{ top: 6, right: 4 }}>
          <CartesianGrid vertical={false} stroke="var(--color-line)" />
          <XAxis
            {...AXIS}
            dataKey="at"
            type="number"
            domain={['dataMin', 'dataMax']}
            ticks={wholeMinutes(points)}
            tickFormatter={(at: number) => formatClock(at).slice(0, 5)}
          />
          <YAxis {...AXIS} width={36} tickCount={3} tickFormatter={formatCompact} />
          <Tooltip
            isAnimationActive={false}
            contentStyle={TOOLTIP}
            cursor={{ stroke: 'var(--color-edge)' }}
            labelFormatter={(at) => formatClock(Number(at))}
            formatter={(value) => format(Number(value))}
          />
          <defs>
            {series.map(({ key, colour }) => (
              <linearGradient key={key} id={id + key} x2="0" y2="1">
                <stop stopColor={colour} stopOpacity={0.25} />
                <stop offset="1" stopColor={colour} stopOpacity={0} />
              </linearGradient>
            ))}
          </defs>
          {series.map(({ key, name, colour }) => (
            <Area
              key={key}
              dataKey={key}
              name={name}
              type="monotone"
              stroke={colour}
              strokeWidth={1.5}
              fill={`url(#${id + key})`}
              fillOpacity={1}
              // A step without traffic has no latency, and a lone one would draw no line.
              dot={key.endsWith('Ms') && { r: 1, fill: colour }}
              isAnimationActive={false}
            />
          ))}
        </AreaChart>
      </ResponsiveContainer>
    </Card>
  );
}
