// Everything arrives as JSON, and a string in Typst is only ever text.
#let data = json(bytes(sys.inputs.data))
#let (blue, pale, grey, rule) = ("#1f5fa8", "#e8eef6", "#56616c", "#d9dee3").map(rgb)
#let inks = (critical: rgb("#a31515"), caution: rgb("#7a5200"), info: grey)
#let fills = (critical: rgb("#fbe3e3"), caution: rgb("#fff4d1"), info: none)

#set document(title: data.title, date: none)
#set page(paper: "a4", margin: (x: 13mm, top: 12mm, bottom: 17mm), footer-descent: 4mm)
#set text(font: "Libertinus Serif", size: 8.6pt, fill: rgb("#1c2530"), number-type: "lining", number-width: "tabular", ligatures: false)
#set par(leading: 0.42em, spacing: 0.6em)
#set block(spacing: 1.8mm)
#set table(stroke: (_, y) => (bottom: 0.4pt + rule), inset: (x: 1.4mm, y: 0.72mm), fill: (_, y) => if y == 0 { pale })
#show heading: set text(size: 16pt, fill: blue)

#let muted(body) = text(fill: grey, body)
#let band(title) = block(sticky: true, width: 100%, fill: pale, inset: (x: 1.4mm, y: 0.95mm), strong(title))
#let footer(left-side) = context grid(
  columns: (1fr, auto), gutter: 6mm,
  muted(text(7.2pt, left-side)),
  muted(text(7.2pt, counter(page).display((n, of) => [Page #n of #of], both: true))),
)
#let masthead(title, bookmark, right-side) = {
  place(hide(heading(bookmark)))
  grid(columns: (auto, 1fr), gutter: 8mm, align: (bottom, bottom + right),
    text(16pt, fill: blue, strong(title)), text(10pt, right-side))
  line(length: 100%, stroke: 1.2pt + blue)
}
#let missing(note) = if note != "" { block(text(7.8pt, fill: inks.caution, note)) }

#let cases-table(heading, rows, names) = for part in range(names.len()).chunks(10) {
  set text(size: if part.len() > 6 { 7.6pt } else { 8.6pt })
  table(
    columns: (35mm, 18mm, ..part.map(_ => 1fr)),
    align: (x, _) => if x < 2 { left } else { right },
    table.header(strong(heading), strong[Unit], ..part.map(i => strong(names.at(i)))),
    ..rows.map(row => {
      let shown = if row.is_strong { strong } else { it => it }
      (shown(row.label), muted(row.unit), ..part.map(i => shown(row.cells.at(i))))
    }).flatten(),
  )
}
#let pairs-table(heading, pairs) = table(
  columns: (31mm, 1fr),
  table.header(table.cell(colspan: 2, strong(heading))),
  ..pairs.map(((label, value)) => (label, if label == "Model" { strong(value) } else { value })).flatten(),
)

#let datasheet(sheet) = page(footer: footer(if sheet.short_tag != "–" { sheet.short_tag + ". " } + sheet.footer), {
  masthead("Control valve datasheet", sheet.short_tag, [#muted[Tag] #strong(sheet.tag) \ #muted[Service] #sheet.service])
  if sheet.document.len() > 0 {
    grid(columns: (1fr,) * 3, gutter: 1.6mm, ..sheet.document.map(((label, value)) => [#muted(label) #value]))
  }
  if sheet.alarm != none {
    block(width: 100%, fill: fills.critical, stroke: 1.2pt + inks.critical, inset: 2.2mm,
      text(10.5pt, [#text(fill: inks.critical, strong(sheet.alarm.title + ".")) #sheet.alarm.text]))
  }
  for (heading, rows) in sheet.tables { cases-table(heading, rows, sheet.cases) }
  if sheet.key != "" { block(text(7.8pt, sheet.key)) }
  grid(columns: (82mm, 1fr), gutter: 4mm,
    for (heading, pairs) in sheet.blocks.slice(0, 2) { pairs-table(heading, pairs) },
    {
      for (heading, pairs) in sheet.blocks.slice(2) { pairs-table(heading, pairs) }
      align(center, image(bytes(sheet.chart), format: "svg", width: 92%, alt: "The valve's curve, with each case on it"))
    })
  band[Warnings]
  table(columns: (14mm, 1fr), fill: (_, y) => if y < sheet.warnings.len() { fills.at(sheet.warnings.at(y).severity) },
    ..sheet.warnings.map(each => (
      text(fill: inks.at(each.severity), strong((critical: "Critical", caution: "Caution", info: "Note").at(each.severity))),
      [#strong(each.title + ".") #each.text],
    )).flatten(),
    ..if sheet.warnings.len() == 0 { ([None.],) })
  band[Assumptions]
  block(inset: (x: 1.4mm), text(7.8pt, if sheet.assumptions.len() > 0 { sheet.assumptions.join(" ") } else [None.]))
  if sheet.notes != "" {
    band[Notes]
    block(inset: (x: 1.4mm), sheet.notes)
  }
  missing(sheet.missing)
})

#let under(lines) = for each in lines { linebreak(); muted(text(8pt, each)) }
#let offer-pages(offer) = page(footer: footer(offer.footer), margin: (x: 15mm, top: 16mm, bottom: 19mm), {
  set text(size: 9.4pt)
  set table(inset: (x: 1.5mm, y: 1.4mm))
  masthead("Quotation", "Quotation", [Control valves])
  if offer.heading.len() > 0 {
    block(above: 3mm, below: 5mm, grid(columns: (auto, 1fr, auto, 1fr), column-gutter: 3mm, row-gutter: 2mm,
      ..offer.heading.map(((label, value)) => (muted(label), strong(value))).flatten()))
  }
  let money(title) = if offer.currency == "" { title } else { title + ", " + offer.currency }
  table(
    columns: (9mm, 1fr, 1.45fr, 27mm, 11mm, 21mm, 24mm),
    align: (x, _) => if x > 3 { right } else { left },
    table.header(..("Item", "Tag", "Valve", "Part number", "Qty", money("Unit price"), money("Total")).map(strong)),
    ..offer.lines.map(line => (
      line.item,
      [#strong(line.tag)#under(line.about)],
      [#line.model#under(line.description)#if line.remark != "" { linebreak(); text(8pt, fill: inks.at(line.severity), strong(line.remark)) }],
      line.part_number, line.quantity, line.price, line.total,
    ).map(cell => table.cell(breakable: line.about.len() > 20, cell))).flatten(),
    ..if offer.total != "" {
      (table.hline(stroke: 1pt + blue), table.cell(colspan: 5, fill: pale, strong(money("Total"))),
       table.cell(colspan: 2, fill: pale, align: right, strong(offer.total)))
    },
  )
  if offer.left_out != "" { block(inset: (x: 1.5mm), offer.left_out) }
  if offer.scope != "" { block(inset: (x: 1.5mm), muted(offer.scope)) }
  block(above: 7mm, sticky: true, text(12pt, fill: blue, strong[Deviations and open points]))
  if offer.deviations.len() == 0 [None.] else {
    table(columns: (9mm, 30mm, 1fr),
      table.header(..("Item", "Tag", "Point").map(strong)),
      ..offer.deviations.map(each => (each.item, each.tag, each.text).map(cell =>
        table.cell(fill: if each.severity == "critical" { fills.critical }, cell))).flatten())
  }
  if offer.notes != "" {
    block(above: 7mm, sticky: true, text(12pt, fill: blue, strong[Notes]))
    offer.notes
  }
  missing(offer.missing)
})

#if data.offer != none { offer-pages(data.offer) }
#for sheet in data.sheets { datasheet(sheet) }
