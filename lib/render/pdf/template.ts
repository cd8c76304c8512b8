// The Typst program that draws a chunk of pages from its JSON.
/**
 * The only Typst that is ever compiled. Everything comes in as JSON, already broken into lines and pages, so users'
 * text is never markup. A tagged table's cells have no size: they give structure, and their content is placed from
 * the page's corner like all the rest.
 */
export const TEMPLATE = `#let data = json("/data.json")
#let colors = data.colors.map(rgb)
#let aligns = (left, center, right)
#let options(style) = {
  if "size" in style { style.size *= 1pt }
  if "fill" in style { style.fill = rgb(style.fill) }
  if "dir" in style { style.dir = if style.dir == "rtl" { rtl } else { ltr } }
  if "spacing" in style { style.spacing = 100% + style.spacing * 1pt }
  style
}
#let styles = data.styles.map(style => text.with(..options(style)))

#set document(title: data.title, description: data.description, date: auto)
#set page(width: data.width * 1pt, height: data.height * 1pt, margin: 0pt)
#set text(
  lang: data.language, region: data.region, fallback: false, hyphenate: false, overhang: false,
  cjk-latin-spacing: none, ligatures: false, features: (calt: 0),
  top-edge: "baseline", bottom-edge: "baseline", ..options(data.base),
)
#set par(linebreaks: "simple", spacing: 0pt, leading: 0pt)
#set block(spacing: 0pt)
#set table(rows: 0pt, inset: 0pt, stroke: none)
#set heading(outlined: false, bookmarked: false)
#show heading: it => it.body

#let at(x, y, body) = place(top + left, dx: x * 1pt, dy: y * 1pt, body)
#let linked(node, body) = if "link" in node { link(node.link, body) } else { body }
#let caption(it) = {
  let line = block(width: 2 * data.width * 1pt, align(aligns.at(it.side), styles.at(it.style)(it.text)))
  let (x, y) = it.pivot
  at(x, y, rotate(it.angle * 1deg, origin: top + left, box(width: 0pt, height: 0pt, at(it.x - x - it.side * data.width, it.y - y, line))))
}

#let draw(node) = {
  let all(nodes) = for node in nodes { draw(node) }
  let cell(cell) = table.cell(x: cell.column, y: cell.row, colspan: cell.span, rowspan: cell.rowSpan, all(cell.nodes))
  if node.kind == "text" {
    let edges = if "link" in node { (top-edge: node.ascent * 1pt, bottom-edge: -0.25em) }
    let line = linked(node, styles.at(node.style)(..edges, node.text))
    at(node.x, node.y - node.at("ascent", default: 0), block(width: data.width * 1pt, align(aligns.at(node.align), line)))
  } else if node.kind == "run" {
    let line = linked(node, styles.at(node.style)(top-edge: node.ascent * 1pt, bottom-edge: -0.25em, node.text))
    let (x, y) = if node.angle == 0 { (node.x, node.y) } else { (0, 0) }
    let body = {
      for (dy, height, fill) in node.bars { at(x, y + dy, rect(width: node.width * 1pt, height: height * 1pt, fill: rgb(fill))) }
      at(x + node.indent, y - node.ascent, block(width: (node.width + data.width) * 1pt, align(left, line)))
    }
    if node.angle == 0 { body } else {
      at(node.x, node.y, rotate(node.angle * 1deg, origin: top + left, block(width: 0pt, height: 0pt, body)))
    }
  } else if node.kind == "list" {
    // The markers are among the items' own nodes.
    let flush = (indent: 0pt, body-indent: 0pt, spacing: 0pt)
    let items = node.items.map(all)
    at(0, 0, if node.ordered { enum(numbering: _ => [], ..flush, ..items) } else { list(marker: [], ..flush, ..items) })
  } else if node.kind == "image" {
    let (width, height) = (node.drawn.at(0) * 1pt, node.drawn.at(1) * 1pt)
    let picture = image("/" + node.file, width: width, height: height, fit: "stretch", alt: node.alt, page: node.at("page", default: 1))
    let inner = box(width: width, height: height, if node.alt == none { pdf.artifact(picture) } else { picture })
    let frame = box(width: node.width * 1pt, height: node.height * 1pt, clip: true, place(center + horizon, inner))
    at(node.x, node.y, linked(node, frame))
    for it in data.captions.at(node.file, default: ()) { at(node.x, node.y, caption(it)) }
  } else if node.kind == "table" {
    at(0, 0, table(
      columns: (0pt,) * node.columns,
      ..if node.header.len() > 0 { (table.header(repeat: false, ..node.header.map(cell)),) },
      ..node.body.map(cell),
      ..if node.footer.len() > 0 { (table.footer(repeat: false, ..node.footer.map(cell)),) },
    ))
  } else if node.kind == "heading" {
    at(0, 0, heading(level: node.level, all(node.nodes)))
  } else if node.kind == "paragraph" {
    at(0, 0, par(box(all(node.nodes))))
  } else if node.kind == "artifact" {
    pdf.artifact(kind: node.role, all(node.nodes))
  } else if node.kind == "watermark" {
    let line = box(width: 2 * calc.max(data.width, data.height) * 1pt, align(center, styles.at(node.style)(node.text)))
    pdf.artifact(place(center + horizon, rotate(node.angle * 1rad, line)))
  }
}

#for sheet in data.pages {
  page(fill: if "fill" in sheet { rgb(sheet.fill) } else { auto }, {
    for node in sheet.at("background", default: ()) { draw(node) }
    for (x, y, width, height, color) in sheet.shapes {
      place(top + left, dx: x * 1pt, dy: y * 1pt, rect(width: width * 1pt, height: height * 1pt, fill: colors.at(color)))
    }
    for node in sheet.nodes {
      // Plain cells on one baseline are lines of one paragraph, which have no height. That is a quarter quicker
      // than placing each, and keeps them in reading order.
      if type(node) == array {
        place(dy: node.at(0) * 1pt, for (style, x, line) in node.at(1) {
          let body = if style == 0 { line } else { styles.at(style)(line) }
          if x >= 0 { h(x * 1pt); body } else { h(1fr); body; h(-x * 1pt); "\\n" }
        })
      } else { draw(node) }
    }
  })
}
`;
