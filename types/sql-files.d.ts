// Lets an SQL file be imported before `greenbar types` has declared its fields.
declare module "*.sql" {
  const query: import("greenbar").SqlFile;
  export default query;
}
