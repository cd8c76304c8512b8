import { config } from "greenbar";
import { fillDemo } from "./demo/fill.ts";

export default config({
  name: "Larkspur Provisions",
  currency: "EUR",
  timeZone: "Europe/Amsterdam",
  theme: { logo: "assets/logo.svg" },
  formats: {
    money: { number: "currency", when: [{ if: (amount) => amount.isNegative(), color: "#b3261e" }] },
  },
  demo: fillDemo,
  demoUsers: {
    "finance@larkspur.example": { roles: ["finance", "admin"] },
    "sales@larkspur.example": { roles: ["sales"], attributes: { country: ["Denmark", "Poland"] } },
  },
});
