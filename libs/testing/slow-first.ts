import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** Short files that run for long. Vitest would start them last, and they would end alone. */
const SLOW =
  /\/(failover|demo|restarts|lifecycle|waking|first-start|example|model|workers|surface)\.[^/]*$/;

const rank = ({ moduleId }: TestSpecification) => (SLOW.test(moduleId) ? 0 : 1);

/** One project after the other, since a worker that changes project starts anew. */
export class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    return (await super.sort(files)).sort(
      (a, b) => a.project.name.localeCompare(b.project.name) || rank(a) - rank(b),
    );
  }
}
