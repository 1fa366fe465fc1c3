// The layout of a PDF report. All words come from report.json as strings, which Typst shows and never evaluates.
#let data = json("report.json")
#let grey = luma(105)
#let red = rgb("b00020")
#let runs(parts) = for (words, lowered) in parts { if lowered { sub(typographic: false, size: 0.78em, words) } else { words } }

// In a train, the mesh that the top of the page is about.
#let running-part() = {
  let begun = query(heading.where(level: 1)).filter(one => {
    let place = one.location().position()
    place.page < here().page() or (place.page == here().page() and place.y < 30mm)
  })
  if begun != () and begun.last().has("label") { begun.last().body }
}

#set document(title: data.title, date: none)
#set text(font: ("DejaVu Sans", "Libertinus Serif"), size: 8.5pt, lang: data.language, region: data.region)
#set par(leading: 0.6em)
#show regex("\\d %"): found => found.text.replace(" ", "\u{a0}")
#set page(
  paper: data.paper,
  margin: (x: 18mm, top: 22mm, bottom: 20mm),
  header: context if here().page() > 1 or data.loose_sheets { text(7.5pt, grey)[#data.short_title #h(1fr) #running-part()] },
  footer: context text(6.5pt, grey, grid(
    columns: (1fr, auto), column-gutter: 2em, data.footer, text(8pt, counter(page).display("1 / 1", both: true)),
  )),
)
#set heading(numbering: if data.loose_sheets { none } else { "1.1" })
#show heading: set block(above: 1.7em, below: 0.9em)

#let rows-of(item, rows) = table(
  columns: item.shares.map(share => if share == 0 { auto } else { share * 1fr }),
  align: item.numeric.map(numeric => if numeric { right } else { left }),
  inset: (x, _) => if item.head.len() <= 6 and item.abreast == 1 { (x: 6pt, y: 3.2pt) } else {
    let after-figures = x > 0 and item.numeric.at(x - 1) and not item.numeric.at(x)
    (left: if after-figures and item.abreast == 1 { 6pt } else { 3pt }, right: 3pt, y: 2.8pt)
  },
  stroke: (_, y) => (bottom: if y == 0 { 0.6pt } else { 0.3pt + luma(205) }),
  fill: (_, y) => if y == 0 { rgb("e8edf2") },
  table.header(..item.head.map(cell => strong(runs(cell)))),
  ..rows.join(default: ()).map(cell => table.cell(
    breakable: cell.long, if cell.alarm { text(red, strong(runs(cell.runs))) } else { runs(cell.runs) },
  )),
)

#let show-table(item) = {
  set text(if item.abreast > 2 { 6.5pt } else if item.head.len() > 6 or item.abreast > 1 { 7pt } else { 8pt })
  if item.caption != () { block(sticky: true, above: 1.5em, below: 0.7em, strong(runs(item.caption))) }
  let height = calc.ceil(item.rows.len() / item.abreast)
  let parts = item.rows.chunks(height).map(rows => rows-of(item, rows))
  block(
    sticky: item.note != (),
    breakable: height > 10 or item.rows.flatten().any(cell => cell.long),
    grid(columns: (1fr,) * item.abreast, column-gutter: 3mm, ..parts),
  )
  if item.note != () { block(above: 0.6em, text(7.5pt, grey, runs(item.note))) }
}

#let show-block(item) = if item.kind == "table" {
  show-table(item)
} else if item.kind == "picture" {
  block(breakable: false, above: 1.4em, below: 1.4em, {
    block(below: 0.6em, image(item.file, width: 100%))
    text(7.5pt, grey, runs(item.caption))
  })
} else if item.kind == "bullets" {
  let items = list(spacing: 0.8em, ..item.items.map(runs))
  if item.warning {
    block(width: 100%, inset: 8pt, fill: rgb("fff4e0"), stroke: (left: 2pt + rgb("d98200")), items)
  } else { items }
} else if item.kind == "headline" {
  par(text(10.5pt, strong(runs(item.runs))))
} else {
  par(runs(item.runs))
}

#let show-section(section) = {
  if data.loose_sheets { pagebreak(weak: true) }
  if section.opens != "" [#heading(level: 1, section.opens) <part>]
  heading(level: section.level, section.title)
  for (index, item) in section.blocks.enumerate() {
    // Words that open a section stay with the picture or table after them, and so does the heading.
    if index == 0 and item.kind == "text" and section.blocks.len() > 1 {
      block(sticky: true, show-block(item))
    } else { show-block(item) }
  }
}

#let title-block(cover) = {
  let entry(label, words) = [#text(6.5pt, grey, label) \ #words#hide[.]]
  table(
    columns: (1fr, 1fr), align: top, stroke: 0.5pt, inset: 5pt,
    ..cover.entries.map(((label, words)) => entry(label, words)),
    ..cover.signers.map(((label, words)) => (entry(label, words), entry(cover.signature, v(3mm)))).flatten(),
  )
}

#if not data.loose_sheets {
  text(18pt, strong(data.title))
  parbreak()
  text(11pt, grey, data.subtitle)
  if data.cover != none {
    let picture = if data.cover.picture != none { image(data.cover.picture, width: 100%) }
    grid(columns: (4fr, 3fr), column-gutter: 4mm, align: horizon, title-block(data.cover), picture)
    let (headline, ..rest) = data.sections.first().blocks
    show-section(data.sections.first() + (blocks: (headline + (kind: "headline"), ..rest)))
  }
  outline(title: data.contents, depth: if data.sections.len() > 30 { 1 })
  pagebreak()
}

#for section in data.sections.slice(if data.cover == none { 0 } else { 1 }) { show-section(section) }
