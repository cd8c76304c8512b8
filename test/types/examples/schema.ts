// What an example gets from "../schema.ts".
export { customer, invoice, order, orderLine, payment, product } from "../../../demo/schema.ts";
