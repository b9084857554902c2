/** Points and closed intervals on a line. Which of them are the sets depends on the shape's kind. */
export interface LineShape {
  readonly kind: 'interval-cover' | 'interval-hitting';
  readonly at: Float64Array;
  readonly start: Float64Array;
  readonly end: Float64Array;
}

/** A rooted tree. Vertex e stands for edge e, which joins it to its parent; vertex n is the root. */
export interface TreeShape {
  readonly kind: 'tree-cover';
  /** [n] */
  readonly parent: Int32Array;
  /** [m] each path's lower end */
  readonly bottom: Int32Array;
  /** [m] each path's upper end, an ancestor of its lower end */
  readonly top: Int32Array;
}

/** A family whose pairs follow from its geometry, and may be far too many to spell out. */
export type Shape = LineShape | TreeShape;
