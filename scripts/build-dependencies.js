const PATTERNS = [
  /^(@nestjs\/cli|typescript|rolldown)$/,
  /^@types\/(debug|node|pg|react|react-dom|ws)$/,
  /^(next|next-themes|react|react-dom|react-is|@tanstack\/.+|oauth4webapi)$/,
  /^(tailwindcss|tailwind-merge|@tailwindcss\/.+|clsx|@fontsource-variable\/.+)$/,
  /^(radix-ui|lucide-react|recharts|sonner)$/,
];

/** Whether a development dependency is one that the builds use. */
export const isForBuilding = (name) => PATTERNS.some((pattern) => pattern.test(name));
