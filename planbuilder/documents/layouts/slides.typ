// A handout as 16:9 slides, one frame each.

#set page(
  width: 320mm, height: 180mm, margin: (x: 11mm, top: 9mm, bottom: 11mm),
  footer: context if here().page() > 1 { text(11pt)[#data.title #h(1fr) #here().page()] },
)
#set text(size: 16pt)
#set par(leading: 0.55em, spacing: 0.8em)
#show heading: set text(size: 22pt)

#align(center + horizon, {
  block(below: 1.5em, text(34pt, weight: "bold", data.title))
  text(20pt, data.subtitle)
})

#let shown(picture) = if picture != none { align(center, drawing(picture)) }

#for slide in data.slides {
  pagebreak()
  block(width: 100%, height: 15mm, stroke: (bottom: 0.8pt), below: 5mm, align(horizon, grid(
    columns: (1fr, auto, auto), column-gutter: 12mm,
    heading(sentence(slide.heading), bookmarked: slide.number == "" or slide.number.starts-with("1/")),
    sentence(slide.mu), slide.number,
  )))
  let (side, words) = slide.columns
  let text-column = {
    set-parts(slide.parts, formula-side: left)
    if side == 0 { shown(slide.aside) }
  }
  if slide.picture == none { text-column } else {
    grid(
      columns: (side * 1mm, 1fr, words * 1mm), column-gutter: 4mm,
      if side > 0 { shown(slide.scheme); shown(slide.aside) },
      block(width: 100%, height: 139mm, align(horizon, shown(slide.picture))),
      text-column,
    )
  }
}
