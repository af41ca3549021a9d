/** So many sends of a lane never wait for another lane's. */
const OWN_SENDS = 2;

/** Further sends are borrowed, up to these numbers on one replica. */
const BORROWED_BY_ORG = 64;
const BORROWED_IN_ALL = 512;

/** Shares a replica's sends among lanes and orgs, so that a receiver that hangs holds up no other. */
export class Shares {
  private readonly byOrg = new Map<string, number>();
  private total = 0;

  /** `sending` is how many the lane has under way. */
  hasRoom(org: string, sending: number): boolean {
    if (sending < OWN_SENDS) return true;
    return this.total < BORROWED_IN_ALL && (this.byOrg.get(org) ?? 0) < BORROWED_BY_ORG;
  }

  /** Notes that a lane went from one number of sends to another. */
  move(org: string, from: number, to: number): void {
    const change = Math.max(to, OWN_SENDS) - Math.max(from, OWN_SENDS);
    const borrowed = (this.byOrg.get(org) ?? 0) + change;
    this.total += change;
    if (borrowed > 0) this.byOrg.set(org, borrowed);
    else this.byOrg.delete(org);
  }
}
