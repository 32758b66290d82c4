/** Arrays that are handed out anew after each `reset`. Allocating them for every pass would cost more than filling them. */
export class Workspace<Numbers extends Float64Array | Int32Array> {
  private readonly arrays: Numbers[] = [];
  private taken = 0;

  constructor(private readonly allocate: (length: number) => Numbers) {}

  reset(): void {
    this.taken = 0;
  }

  /** It may be longer than asked, and holds whatever it held. */
  take(length: number): Numbers {
    if (!(this.arrays[this.taken]?.length >= length)) this.arrays[this.taken] = this.allocate(length);
    return this.arrays[this.taken++];
  }
}
