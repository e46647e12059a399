/** The build keeps the examples as text. */
declare module "*.json" {
  const text: string;
  export default text;
}
