/** Without direction marks and the like, as the server reads it. Joiners are spelling. */
export function visible(text: string): string {
  return text.replace(/(?!\p{Join_Control})\p{Cf}/gu, "");
}
