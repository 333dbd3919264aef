// Code and step tables.
#import "settings.typ": colours, mono, serif, type-scale

#let character-width = 0.6021
#let code-size = 8.1pt * type-scale
#let hairline = 0.4pt + colours.line

#let code(body) = text(font: (mono, ..serif), size: 0.82em, hyphenate: false, ligatures: false, dir: ltr, body)
#let quoted(body) = box(code(body))
#let code-keyword(body) = text(fill: colours.keyword, body)
#let code-builtin(body) = text(fill: colours.builtin, body)
#let code-literal(body) = text(fill: colours.literal, body)
#let code-string(body) = text(fill: colours.string, body)
#let code-comment(body) = text(fill: colours.comment, body)
#let wide(character) = box(width: 2em * character-width, align(center, character))

// Shading and underlining differ in kind, so they can be told apart in grey.
#let shaded = highlight.with(top-edge: 0.9em, bottom-edge: -0.3em, radius: 1pt)
#let mark-redex(body) = shaded(fill: colours.redex, body)
#let mark-stuck(body) = shaded(fill: colours.stuck, text(weight: "bold", body))
#let mark-new(body) = underline(stroke: 0.7pt + colours.new, offset: 0.3em, evade: false, body)

#let as-code(body, size: code-size) = {
  set text(font: (mono, ..serif), size: size, hyphenate: false, ligatures: false, overhang: false, dir: ltr)
  set text(top-edge: 0.78em, bottom-edge: -0.22em, cjk-latin-spacing: none)
  set par(justify: false, leading: 0.36em, spacing: 0.36em)
  body
}
#let code-lines(lines, size: code-size) = as-code(size: size, lines.join(linebreak()))

// The size at which so many columns fit into a width, if that is smaller than usual.
#let fitting-size(columns, width) = calc.min(code-size, width / (calc.max(columns, 1) * character-width + 0.1))

#let may-break() = h(0.01pt) // a space of nothing would be dropped
#let anywhere(word) = word.clusters().join(may-break())

#let step-rule(body) = text(fill: colours.accent, style: "italic", body) + h(0.55em, weak: true)
#let step-answer(body) = text(fill: colours.literal, weight: "bold", body) + h(0.55em)
// The table sets the size for this label.
#let step-code(lines, alt: none) = {
  let body = code-lines(lines, size: 1em)
  let described = if alt == none { body } else { figure(body, alt: alt, kind: "term", supplement: none, outlined: false) }
  [#(if lines.len() == 1 and alt == none { box } else { block.with(above: 0.7em) })(described)<step-code>]
}
#let step-output(lines) = block(
  above: 0.7em, fill: colours.panel, inset: 3pt, radius: 1pt, code-string(code-lines(lines, size: 7.4pt * type-scale)),
)
#let step-note(body) = block(above: 0.7em, stroke: (left: 1pt + colours.accent), inset: (left: 5pt, y: 1pt), body)

#let ruled(lines) = for _ in range(lines) {
  block(width: 100%, height: 7.5mm, spacing: 0pt, breakable: false, stroke: (bottom: (paint: colours.comment, thickness: 0.4pt, dash: "dotted")))
}
#let step-room(lines) = pad(bottom: 2pt, top: -4pt, ruled(lines))
#let step-row((kind, tone, height, cells), looks, is-narrow) = {
  let cell = table.cell.with(breakable: height > 16, fill: if tone == "answer" { colours.answer })
  let colour = if tone == "fault" { colours.fault } else { colours.plain }
  let count = looks.len() - int(is-narrow)
  if kind == "gap" {
    let slim = table.cell.with(inset: (y: 2.2pt))
    let (dots, words) = (code-comment(code[⋮]), code-comment(emph(cells.last())))
    if looks.first() == "label" { (slim(dots), slim(colspan: count - 1, align: left, words)) } else { (slim(colspan: count, dots + h(0.6em) + words),) }
  } else if kind == "ending" {
    let body = text(weight: "bold", fill: colour, cells.first()) + h(0.9em) + cells.last()
    (cell(colspan: count, align: left, stroke: (top: 0.5pt + colours.plain), inset: (left: 0pt, y: 5pt), body),)
  } else {
    let bodies = looks.zip(cells).map(((look, body)) => if look == "label" {
      pad(top: if kind == "blank" { 3.6mm } else { 0pt }, text(fill: colours.comment, number-width: "tabular", body))
    } else if look == "code" { body } else { text(fill: colour, body) })
    if is-narrow {
      let (term, why) = bodies.slice(-2)
      bodies = (..bodies.slice(0, -2), block(below: 0.6em, term) + why)
    }
    bodies.map(cell)
  }
}

// A column is its heading, its look and its width in characters. The code may have a share of the
// width. In a narrow place it has all of it, and the words go under it.
#let step-table(columns: (), legend: (), share: 0.62, is-plain: false, ..rows) = block(
  width: 100%, below: 1.5em, inset: (left: if is-plain { 1.2em } else { 0pt }),
  breakable: rows.pos().map(row => row.at(2) + int(not is-plain)).sum(default: 0) > if is-plain { 20 } else { 14 },
  layout(room => {
    set text(dir: ltr)
    set align(left)
    let looks = columns.map(column => column.at(1))
    let has-words = looks.last() in ("name", "prose")
    let is-narrow = room.width < 290pt * type-scale and has-words and looks.len() > 1 and looks.at(-2) == "code"
    let shown = if is-narrow { columns.slice(0, -1) } else { columns }
    let gaps = shown.map(((_, look, _)) => (label: 9pt, code: if is-narrow or not has-words { 0pt } else { 13pt }).at(look, default: 0pt))
    let label-width((heading, _, characters)) = calc.max(characters * 4.6pt * type-scale, measure(text(size: 9pt * type-scale, strong(heading))).width) + 9.5pt
    let labels = shown.filter(column => column.at(1) == "label").map(label-width).sum(default: 0pt)
    let characters = shown.filter(column => column.at(1) == "code").map(array.last).sum(default: 0)
    let size = fitting-size(characters, if is-narrow or not has-words { room.width - labels } else { room.width * share })
    let widths = shown.map(column => if column.at(1) == "label" { label-width(column) } else if column.at(1) == "code" and has-words and not is-narrow {
      calc.max(column.last() * character-width * size + 1pt, room.width * (share - 0.18)) + 13pt
    } else { 1fr })
    show <step-code>: set text(size: size)
    show figure.where(kind: "term"): it => align(left, it.body)
    show figure.where(kind: "term"): set block(breakable: true)
    set text(size: 9pt * type-scale, top-edge: 0.7em, bottom-edge: -0.2em, hyphenate: false)
    set par(justify: false, leading: 0.3em)

    // Cells in an invisible last column keep the first two rows on one page, and likewise the
    // last two steps with the ending.
    let rows = rows.pos()
    let last = calc.max(0, rows.len() - 2 - rows.filter(row => row.first() == "ending").len())
    let ties = ((0, calc.min(2, last)), (last, rows.len())).filter(
      ((from, to)) => rows.slice(from, to).map(row => row.at(2)).sum(default: 0) <= 16,
    )
    let tie(index) = {
      let found = ties.find(((from, to)) => from <= index and index < to)
      if found == none { table.cell[] } else if index > found.first() { () } else {
        table.cell(rowspan: found.last() - index, breakable: false)[]
      }
    }
    let header = table.header(
      ..shown.map(((heading, look, _)) => strong(heading) + if look == "code" {
        h(1fr) + text(size: 7.5pt * type-scale, fill: colours.comment, legend.map(box).join(h(0.9em)))
      }),
      [],
      table.hline(stroke: 0.5pt + colours.plain),
    )
    table(
      columns: (..widths, 0pt),
      align: (..shown.map(((_, look, _)) => if look == "label" { right } else { left }), left),
      inset: (x, _) => (y: if is-plain { 1.9pt } else { 3.6pt }, left: 0pt, right: gaps.at(x, default: 0pt)),
      stroke: (_, y) => if not is-plain { (top: if y == 0 { 0.8pt + colours.plain } else if y > 1 { hairline }) },
      ..if not is-plain { (header,) },
      ..rows.enumerate().map(((index, row)) => step-row(row, looks, is-narrow) + (tie(index),)).flatten(),
      ..if not is-plain { (table.hline(stroke: 0.8pt + colours.plain),) },
    )
  }),
)
