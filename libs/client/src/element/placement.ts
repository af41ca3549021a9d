const GAP = 8;

/**
 * Puts the panel beside the bell, towards the middle of the window. It sets properties through the
 * object model, which a content security policy allows where it forbids `style` attributes.
 */
export function place(panel: HTMLElement, bell: HTMLElement): void {
  const { top, bottom, left, right } = bell.getBoundingClientRect();
  const { clientWidth: width } = document.documentElement;
  const opensDown = top + bottom < innerHeight;
  const opensLeft = left + right > width;
  const lengths = {
    top: opensDown && bottom + GAP,
    bottom: !opensDown && innerHeight - top + GAP,
    left: !opensLeft && Math.max(left, GAP),
    right: opensLeft && Math.max(width - right, GAP),
    tall: (opensDown ? innerHeight - bottom : top) - 2 * GAP,
    wide: (opensLeft ? right : width - left) - 2 * GAP,
  };
  for (const [name, px] of Object.entries(lengths)) {
    panel.style.setProperty(`--_${name}`, px === false ? 'auto' : `${px}px`);
  }
}
