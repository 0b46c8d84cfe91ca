/** A label as GitHub creates it. `color` is hexadecimal, with no `#`. */
export interface Label {
  name: string;
  color: string;
  description: string;
}
