// Adds the buttons that collapse and expand the groups of a report on screen.

/** The button of a line of a tree stands before its indented name, in whichever column that is. */
function findButtonPlace(row: HTMLElement): HTMLElement | undefined {
  if (!(row instanceof HTMLTableRowElement)) return row;
  const isTreeLine = row.dataset.band === "detail";
  const named = isTreeLine ? [...row.cells].find((cell) => cell.textContent === row.dataset.label) : undefined;
  const cell = named ?? row.cells[0];
  return cell?.querySelector<HTMLElement>(":scope > .gb-held") ?? cell;
}

/** A collapsed group keeps its own headers and footers. Returns the function that removes the buttons. */
export function addGroupToggles(sheet: HTMLElement, nameFor: (label: string) => string): () => void {
  const rows = [...sheet.querySelectorAll<HTMLElement>("[data-level]")];
  const levelOf = (row: HTMLElement | undefined) => Number(row?.dataset.level ?? -1);
  const buttons = new Map<HTMLElement, HTMLButtonElement>();
  const opensGroup = (row: HTMLElement, previous: HTMLElement | undefined) => {
    if (!row.dataset.group) return false;
    return row.dataset.group !== previous?.dataset.group || levelOf(row) !== levelOf(previous);
  };
  const openers = new Set(rows.filter((row, index) => opensGroup(row, rows[index - 1])));

  const updateVisibility = () => {
    let collapsedLevel = Number.POSITIVE_INFINITY;
    for (const row of rows) {
      if (openers.has(row) && levelOf(row) <= collapsedLevel)
        collapsedLevel = buttons.get(row)?.ariaExpanded === "false" ? levelOf(row) : Number.POSITIVE_INFINITY;
      row.hidden = levelOf(row) > collapsedLevel;
    }
  };
  const deepest = Math.max(...rows.map(levelOf));
  for (const row of openers) {
    if (levelOf(row) === deepest || row.dataset.leaf !== undefined) continue;
    const button = Object.assign(document.createElement("button"), {
      type: "button",
      className: "fold",
      ariaExpanded: "true",
      ariaLabel: nameFor(row.dataset.label ?? ""),
      onclick() {
        button.ariaExpanded = String(button.ariaExpanded === "false");
        updateVisibility();
      },
    });
    buttons.set(row, button);
    findButtonPlace(row)?.prepend(button);
  }
  return () => {
    for (const button of buttons.values()) button.remove();
    buttons.clear();
    updateVisibility();
  };
}
