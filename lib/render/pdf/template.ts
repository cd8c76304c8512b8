// The Typst program that draws a chunk of pages from its JSON.

/** Where the squares lie that divide a page's drawing operations by node. They are taken out again. */
export const SEPARATOR_X = -9999;

/** Everything comes in as JSON, already broken into lines and pages, so users' text is never markup. */
export const TEMPLATE: string = `#let data = json("/data.json")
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

#set document(title: data.title, description: data.description, author: data.author, keywords: data.keywords, date: auto)
#set page(width: data.width * 1pt, height: data.height * 1pt, margin: 0pt)
#set text(
  lang: data.language, region: data.region, fallback: false, hyphenate: false, overhang: false,
  cjk-latin-spacing: none, ligatures: false, features: (calt: 0),
  top-edge: "baseline", bottom-edge: "baseline", ..options(data.base),
)
#set par(linebreaks: "simple", spacing: 0pt, leading: 0pt)
#set block(spacing: 0pt)

#let at(x, y, body) = place(top + left, dx: x * 1pt, dy: y * 1pt, body)
#let linked(node, body) = if "link" in node { link(node.link, body) } else { body }
#let caption(it) = {
  let line = block(width: 2 * data.width * 1pt, align(aligns.at(it.side), styles.at(it.style)(it.text)))
  let (x, y) = it.pivot
  at(x, y, rotate(it.angle * 1deg, origin: top + left, box(width: 0pt, height: 0pt, at(it.x - x - it.side * data.width, it.y - y, line))))
}

#let draw(node) = {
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
  } else if node.kind == "image" {
    let (width, height) = (node.drawn.at(0) * 1pt, node.drawn.at(1) * 1pt)
    let picture = image("/" + node.file, width: width, height: height, fit: "stretch", page: node.at("page", default: 1))
    let inner = box(width: width, height: height, picture)
    let frame = box(width: node.width * 1pt, height: node.height * 1pt, clip: true, place(center + horizon, inner))
    at(node.x, node.y, linked(node, frame))
    for it in data.captions.at(node.file, default: ()) { at(node.x, node.y, caption(it)) }
  } else if node.kind == "watermark" {
    let line = box(width: 2 * calc.max(data.width, data.height) * 1pt, align(center, styles.at(node.style)(node.text)))
    place(center + horizon, rotate(node.angle * 1rad, line))
  }
}

// Typst remembers what a function returns, so the stripes and headers that pages have in common are made once.
#let shape((x, y, width, height, color)) = place(
  top + left, dx: x * 1pt, dy: y * 1pt, rect(width: width * 1pt, height: height * 1pt, fill: colors.at(color)),
)
// The lines of a strip have no height, so the leading is the distance between their baselines.
#let strip((style, side, x, y, step, lines)) = place(
  top + aligns.at(side), dx: x * 1pt, dy: y * 1pt, par(leading: step * 1pt, styles.at(style)(lines)),
)

#let separator = if data.separated { at(${SEPARATOR_X}, 0, rect(width: 1pt, height: 1pt, fill: rgb(0, 0, 0))) }

#for sheet in data.pages {
  page(fill: if "fill" in sheet { rgb(sheet.fill) } else { auto }, {
    separator
    for node in sheet.at("background", default: ()) { draw(node) }
    separator
    sheet.shapes.map(shape).join()
    for node in sheet.nodes {
      separator
      if type(node) == array { strip(node) } else { draw(node) }
    }
  })
}
`;
