/** For how long after its last request an org counts as being around. */
const PRESENT_MS = 1000;

/** Tells whether more than one org is active. One that is alone has nobody to make way for. */
export class Company {
  private lastOrg: string | undefined;
  private lastChangeAt = -Infinity;

  get isPresent(): boolean {
    return performance.now() - this.lastChangeAt <= PRESENT_MS;
  }

  note(org: string): void {
    if (org !== (this.lastOrg ?? org)) this.lastChangeAt = performance.now();
    this.lastOrg = org;
  }
}
