// The explanatory note: title page, contents and chapters.

#let fields = data.fields
#let margins = data.margins.pairs().map(((side, size)) => (side, size * 1mm)).to-dict()
#let framed = data.frames.len() > 0

#let page-frame = context {
  let frame = data.frames.at(calc.min(here().page() - 1, 2))
  let counts = (page: here().page(), pages: counter(page).final().first())
  place(top + left, drawing(frame.image))
  for (name, (x, y, width, height)) in frame.counters {
    let number = align(center + horizon, text(11pt, style: "italic", str(counts.at(name))))
    place(top + left, dx: x * 1mm, dy: y * 1mm, box(width: width * 1mm, height: height * 1mm, number))
  }
}

#set page(
  paper: "a4", margin: margins,
  background: if framed { page-frame },
  footer: if not framed { context if here().page() > 1 { align(center, counter(page).display()) } },
)
#set text(size: 14pt)
#set par(leading: 0.8em, spacing: 0.8em)
#show heading: set text(size: 14pt, hyphenate: false)
#show heading: it => {
  set par(justify: false)
  if it.level == 1 and it.outlined { pagebreak(weak: true) }
  block(sticky: true, width: 100%, above: 1.7em, below: 1.2em, {
    if it.numbering == none { align(center, it.body) }
    else [#h(12.5mm)#counter(heading).display() #it.body]
  })
}

#align(center, {
  fields.organisation
  v(3fr)
  block(below: 1.6em, text(20pt, weight: "bold", fields.title))
  block(text(16pt, upper(fields.subject)))
  block(below: 1.6em, data.course)
  block(fields.designation)
  v(2fr)
  grid(
    columns: (1fr, 40mm, 1fr), align: left + bottom, row-gutter: 2em, column-gutter: 3mm,
    ..data.signatures.map(((role, name)) => (role, line(length: 100%, stroke: 0.5pt), name)).flatten(),
  )
  v(2fr)
  fields.date
})

#pagebreak()
#if framed {
  // The first page of text has the taller title block.
  place(bottom, float: true, clearance: 0pt, v((data.frames.at(1).height - data.frames.at(2).height) * 1mm))
}
#outline(title: data.contents, indent: 5mm)
#set par(justify: true)
#set-parts(data.parts, formula-size: data.formula_size * 1pt, indent: 12.5mm)
