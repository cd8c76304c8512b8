// The demo's invoice as XML by the European standard EN 16931, which makes its PDF a Factur-X e-invoice.
// It needs the package @e-invoice-eu/core. Without that, the PDF is made without the XML.
import type { Invoice, InvoiceService } from "@e-invoice-eu/core";
import type { Decimal } from "greenbar";
import { COMPANY } from "./_company.ts";

/** Made up, as the company is. */
export const VAT_NUMBER = "NL000000000B00";
export const TAX_PERCENT = 9;

interface Line {
  code: string;
  product: string;
  quantity: number;
  price: Decimal;
  amount: Decimal;
}

interface InvoiceRow {
  number: string;
  issued: { toString(): string };
  due: { toString(): string };
  order: number;
  net: Decimal;
  tax: Decimal;
  total: Decimal;
  open: Decimal | null;
  name: string;
  street: string;
  city: string;
  country: string;
  lines: readonly Line[];
}

const COUNTRY_CODES: Record<string, string> = {
  Czechia: "CZ",
  Denmark: "DK",
  France: "FR",
  Germany: "DE",
  Greece: "GR",
  Netherlands: "NL",
  Poland: "PL",
  Spain: "ES",
};

// Codes from the lists that the standard prescribes.
const INVOICE = "380";
const CREDIT_NOTE = "381";
const SEPA_TRANSFER = "58";
const PIECE = "H87";
const DISCOUNT = "95";
const VAT = { "cbc:ID": "VAT" };
const STANDARD_RATE = { "cbc:ID": "S", "cbc:Percent": String(TAX_PERCENT), "cac:TaxScheme": VAT };

/** The library takes an element's attribute as a key beside it. */
function euros(name: string, amount: Decimal) {
  return { [`cbc:${name}`]: amount.toFixed(2), [`cbc:${name}@currencyID`]: "EUR" };
}

function describeParty(name: string, street?: string, city?: string, country = "") {
  const code = COUNTRY_CODES[country];
  if (!code) throw new Error(`the country "${country}" has no code in reports/_e-invoice.ts.`);
  return {
    "cac:PostalAddress": {
      "cbc:StreetName": street,
      "cbc:CityName": city,
      "cac:Country": { "cbc:IdentificationCode": code },
    },
    "cac:PartyLegalEntity": { "cbc:RegistrationName": name },
  };
}

function describeLine({ code, product, quantity, price, amount }: Line, index: number, sign: number) {
  const discount = price.times(quantity).minus(amount).times(sign);
  const allowance = {
    "cbc:ChargeIndicator": "false",
    "cbc:AllowanceChargeReasonCode": DISCOUNT,
    ...euros("Amount", discount),
  };
  return {
    "cbc:ID": String(index + 1),
    "cbc:InvoicedQuantity": String(quantity * sign),
    "cbc:InvoicedQuantity@unitCode": PIECE,
    ...euros("LineExtensionAmount", amount.times(sign)),
    ...(!discount.isZero() && { "cac:AllowanceCharge": [allowance] }),
    "cac:Item": {
      "cbc:Name": product,
      "cac:SellersItemIdentification": { "cbc:ID": code },
      "cac:ClassifiedTaxCategory": STANDARD_RATE,
    },
    "cac:Price": euros("PriceAmount", price),
  };
}

function describeInvoice(row: InvoiceRow) {
  // The books hold a credit note's amounts as negative. In the XML they are positive, and its type says the rest.
  const isCredit = row.total.isNegative();
  const sign = isCredit ? -1 : 1;
  const net = row.net.times(sign);
  const tax = row.tax.times(sign);
  const total = row.total.times(sign);
  const open = (row.open ?? row.total).times(sign);
  const transfer = {
    "cbc:PaymentMeansCode": SEPA_TRANSFER,
    "cbc:PaymentID": row.number,
    "cac:PayeeFinancialAccount": { "cbc:ID": COMPANY.iban.replaceAll(" ", "") },
  };
  const subtotal = { ...euros("TaxableAmount", net), ...euros("TaxAmount", tax), "cac:TaxCategory": STANDARD_RATE };
  const [street, city, country] = COMPANY.address.split("\n");
  return {
    "cbc:ID": row.number,
    "cbc:IssueDate": String(row.issued),
    "cbc:DueDate": String(row.due),
    "cbc:InvoiceTypeCode": isCredit ? CREDIT_NOTE : INVOICE,
    "cbc:DocumentCurrencyCode": "EUR",
    "cac:OrderReference": { "cbc:ID": String(row.order) },
    "cac:AccountingSupplierParty": {
      "cac:Party": {
        ...describeParty(COMPANY.name, street, city, country),
        "cac:PartyTaxScheme": [{ "cbc:CompanyID": VAT_NUMBER, "cac:TaxScheme": VAT }],
      },
    },
    "cac:AccountingCustomerParty": { "cac:Party": describeParty(row.name, row.street, row.city, row.country) },
    // The company invoices on the day that it delivers.
    "cac:Delivery": { "cbc:ActualDeliveryDate": String(row.issued) },
    ...(!isCredit && { "cac:PaymentMeans": [transfer] }),
    "cac:TaxTotal": [{ ...euros("TaxAmount", tax), "cac:TaxSubtotal": [subtotal] }],
    "cac:LegalMonetaryTotal": {
      ...euros("LineExtensionAmount", net),
      ...euros("TaxExclusiveAmount", net),
      ...euros("TaxInclusiveAmount", total),
      ...euros("PrepaidAmount", total.minus(open)),
      ...euros("PayableAmount", open),
    },
    "cac:InvoiceLine": row.lines.map((line, index) => describeLine(line, index, sign)),
  };
}

async function loadService(): Promise<InvoiceService | undefined> {
  try {
    import.meta.resolve("@e-invoice-eu/core");
  } catch {
    console.warn('Invoices have no Factur-X data until you run "npm install @e-invoice-eu/core@2" and restart.');
    return undefined;
  }
  const library = await import("@e-invoice-eu/core");
  return new library.InvoiceService(console);
}

/** The library takes a second to load, so that waits for the first PDF. */
let loading: Promise<InvoiceService | undefined> | undefined;

export async function toInvoiceXml(row: InvoiceRow): Promise<string | undefined> {
  loading ??= loadService();
  // The library checks this against its schema, which TypeScript cannot do for keys that are computed.
  const invoice = { "ubl:Invoice": describeInvoice(row) } as unknown as Invoice;
  const xml = await (await loading)?.generate(invoice, { format: "CII", lang: "en" });
  return xml?.toString();
}
