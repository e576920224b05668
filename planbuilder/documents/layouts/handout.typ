// A handout on A4: frames beside their words, or a worksheet's boxes. Black only, for copiers.

#set page(
  paper: "a4", margin: (left: 18mm, right: 12mm, top: 14mm, bottom: 18mm),
  footer: context text(9pt)[#data.title #h(1fr) #counter(page).display("1 / 1", both: true)],
)
#set text(size: 10.5pt)
#set par(leading: 0.5em, spacing: 0.7em)
#show heading: set text(size: 12.5pt)

#let section(each) = block(sticky: true, above: 1.5em, below: 0.8em, grid(
  columns: (1fr, auto), align: horizon, column-gutter: 5mm,
  heading(sentence(each.heading)), text(12pt, sentence(each.mu)),
))

#let row(each, rule: 0.4pt) = {
  let number = if each.number != "" {
    box(stroke: 0.7pt, inset: (x: 1.6mm, y: 1.2mm), radius: 1mm, strong(each.number))
  }
  let aside = if each.aside != none {
    align(center, box(stroke: 0.4pt, inset: 1.5mm, drawing(each.aside)))
  }
  let words = {
    if number != none and each.column > 0 { block(below: 0.7em, sticky: true, number) }
    set-parts(each.parts, formula-side: left)
    if not each.aside_left { aside }
  }
  let figure = if each.picture != none {
    align(center, drawing(each.picture))
    if each.aside_left { aside }
  }
  block(
    breakable: each.breakable, width: 100%, stroke: (top: rule), inset: (y: 2.5mm), spacing: 0pt,
    if each.column > 0 { grid(columns: (each.column * 1mm, 1fr), column-gutter: 5mm, figure, words) }
    else if number == none { block(sticky: true, width: 100%, figure); words }
    else {
      block(sticky: true, width: 100%, figure)
      grid(columns: (auto, 1fr), column-gutter: 2.5mm, move(dy: -1mm, number), words)
    },
  )
}

#let question((name, answer, unit)) = grid(
  columns: (auto, 1fr, auto), column-gutter: 1.2mm, align: bottom,
  [#sentence(name) =],
  box(width: 100%, stroke: (bottom: 0.4pt), outset: (bottom: 0.8mm), align(center, strong(sentence(answer)))),
  unit,
)

#let task(each) = block(breakable: each.picture == none, above: 1.5em, width: 100%, {
  section(each)
  if each.picture != none {
    block(width: 100%, stroke: 0.4pt, inset: (y: 6mm), align(center, drawing(each.picture)))
  }
  let is-wordy = each.questions.any(((name, ..)) => name.any(atom => atom.at(0) == "text"))
  block(above: 5mm, grid(
    columns: (1fr,) * if is-wordy { 1 } else { 4 }, column-gutter: 5mm, row-gutter: 5mm,
    align: bottom, ..each.questions.map(question),
  ))
  // The key's last lines hang in room that the worksheet keeps too, so their pages match.
  block(above: 4mm, height: if each.picture != none { 12mm } else { 0mm }, text(9.5pt, sentence(each.segments)))
})

#if data.name_line != "" { block(below: 1.5em, data.name_line) }
#block(below: 0.7em, text(17pt, weight: "bold", data.title))
#block(below: 0.6em, text(11.5pt, data.subtitle))
#data.opening.map(row.with(rule: none)).join()
#for story in data.stories {
  section(story)
  if story.across == 1 { story.rows.map(row).join() } else {
    for chunk in story.rows.chunks(story.across) {
      let cells = chunk.map(each => row(each + (column: 0), rule: none))
      block(
        breakable: false, spacing: 0pt, stroke: (top: 0.4pt),
        grid(columns: (1fr,) * story.across, column-gutter: 5mm, ..cells),
      )
    }
  }
}
#data.tasks.map(task).join()
