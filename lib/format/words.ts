// The words that Greenbar itself prints on a report, such as "Grand total", with their translations.
/** Greenbar's own words on a report, by their English text. German and Arabic are model-translated. */
const WORDS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  Yes: { de: "Ja", ar: "نعم" },
  No: { de: "Nein", ar: "لا" },
  "(none)": { de: "(ohne)", ar: "(لا يوجد)" },
  "(empty)": { de: "(leer)", ar: "(فارغ)" },
  "(continued)": { de: "(Fortsetzung)", ar: "(تابع)" },
  "Chart data": { de: "Diagrammdaten", ar: "بيانات المخططات" },
  Contents: { de: "Inhalt", ar: "المحتويات" },
  "Total {group}": { de: "Summe {group}", ar: "مجموع {group}" },
  Total: { de: "Summe", ar: "المجموع" },
  Count: { de: "Anzahl", ar: "العدد" },
  "Distinct values": { de: "Verschiedene Werte", ar: "القيم المختلفة" },
  Average: { de: "Durchschnitt", ar: "المتوسط" },
  "Average {group}": { de: "Durchschnitt {group}", ar: "متوسط {group}" },
  Median: { de: "Median", ar: "الوسيط" },
  "Median {group}": { de: "Median {group}", ar: "وسيط {group}" },
  Minimum: { de: "Minimum", ar: "أدنى قيمة" },
  "Minimum {group}": { de: "Minimum {group}", ar: "أدنى قيمة في {group}" },
  Maximum: { de: "Maximum", ar: "أعلى قيمة" },
  "Maximum {group}": { de: "Maximum {group}", ar: "أعلى قيمة في {group}" },
  "(incomplete)": { de: "(unvollständig)", ar: "(غير مكتمل)" },
  "(may be incomplete)": { de: "(möglicherweise unvollständig)", ar: "(قد يكون غير مكتمل)" },
  "Remaining {count}": { de: "Übrige {count}", ar: "الباقي ({count})" },
  "The {count} smallest are shown as one.": {
    de: "Die {count} kleinsten sind zusammengefasst.",
    ar: "جُمعت أصغر القيم معًا، وعددها {count}.",
  },
  "Periods without data are left out.": {
    de: "Zeiträume ohne Daten sind ausgelassen.",
    ar: "لم تُعرض الفترات الخالية من البيانات.",
  },
  "Rows without a currency are left out.": {
    de: "Zeilen ohne Währung sind ausgelassen.",
    ar: "لم تُعرض الصفوف التي لا عملة لها.",
  },
  Other: { de: "Sonstige", ar: "أخرى" },
  Others: { de: "Übrige", ar: "البقية" },
  "Other holds the {count} smallest.": {
    de: "Sonstige umfasst die {count} kleinsten.",
    ar: "تضم «أخرى» أصغر القيم، وعددها {count}.",
  },
  "{shown} of {all} are shown.": { de: "{shown} von {all} werden gezeigt.", ar: "يُعرض {shown} من {all}." },
  "{shown} of {all} have a colour of their own.": {
    de: "{shown} von {all} haben eine eigene Farbe.",
    ar: "لـ {shown} من {all} لون خاص.",
  },
  "The largest {shown} of {all} are shown.": {
    de: "Die größten {shown} von {all} werden gezeigt.",
    ar: "يُعرض أكبر {shown} من {all}.",
  },
  Target: { de: "Ziel", ar: "الهدف" },
  Increase: { de: "Zunahme", ar: "زيادة" },
  Decrease: { de: "Abnahme", ar: "نقصان" },
  "(right axis)": { de: "(rechte Achse)", ar: "(المحور الأيمن)" },
  "Beyond the axis ({count}):": { de: "Außerhalb der Achse ({count}):", ar: "خارج المحور ({count}):" },
  "The axis does not include zero.": { de: "Die Achse enthält die Null nicht.", ar: "لا يشمل المحور الصفر." },
  "Targets without a value are left out: {count}.": {
    de: "Ziele ohne Wert sind ausgelassen: {count}.",
    ar: "أهداف بلا قيمة لم تُعرض: {count}.",
  },
  "Subtotals whose step is missing are left out: {count}.": {
    de: "Zwischensummen ohne ihren Schritt sind ausgelassen: {count}.",
    ar: "مجاميع فرعية لم تُعرض لغياب خطوتها: {count}.",
  },
  "Shares are of the sum of all amounts without their signs.": {
    de: "Die Anteile beziehen sich auf die Summe aller Beträge ohne Vorzeichen.",
    ar: "النسب محسوبة من مجموع القيم المطلقة.",
  },
  "Thinned to {shown} of {all} points.": {
    de: "Auf {shown} von {all} Punkten ausgedünnt.",
    ar: "خُفّضت النقاط إلى {shown} من {all}.",
  },
  "Left out as empty or out of range: {count}.": {
    de: "Leer oder nicht darstellbar und daher ausgelassen: {count}.",
    ar: "قيم فارغة أو خارج النطاق لم تُعرض: {count}.",
  },
  FY: { de: "GJ", ar: "السنة المالية" },
  "Grand total": { de: "Gesamtsumme", ar: "المجموع الكلي" },
  "Page {page} of {pages}": { de: "Seite {page} von {pages}", ar: "صفحة {page} من {pages}" },
  "There is no data to show.": { de: "Es liegen keine Daten vor.", ar: "لا توجد بيانات لعرضها." },
  "This report is limited to {limit, plural, one {its first row} other {its first # rows}}.": {
    de: "Dieser Bericht ist auf {limit, plural, one {die erste Zeile} other {die ersten # Zeilen}} begrenzt.",
    ar: "يقتصر هذا التقرير على الصفوف الأولى، وعددها {limit}.",
  },
};

export function builtInWord(text: string, locale: string): string {
  return (Object.hasOwn(WORDS, text) && WORDS[text]?.[locale.split("-")[0] ?? ""]) || text;
}
