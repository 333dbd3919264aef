// Code, listings and step tables. The builder writes settings.typ.
#import "settings.typ": colours, serif

#let mono = "DejaVu Sans Mono"
#let character-width = 0.6021
#let code-size = 8.1pt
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

#let panel(body, breakable: true) = block(
  width: 100%, fill: colours.panel, inset: (x: 9pt, y: 8pt), radius: 2pt, breakable: breakable,
  context as-code(size: 0.736em.to-absolute(), align(left, body)),
)
#let parsed-listing = panel

// Each line comes with its width in columns. One that is too wide goes on after an arrow.
#let listing(first: none, stressed: (), ..lines) = panel(breakable: lines.pos().map(line => 1 + line.first() / 80).sum() > 16, layout(room => {
  let column = character-width * 1em.to-absolute()
  let margin = if first == none { 0pt } else { (str(first + lines.pos().len()).len() + 2) * column }
  for (index, (width, line)) in lines.pos().enumerate() {
    let number = if first != none { box(width: margin, align(right, code-comment[#(first + index)~~])) }
    let line = number + if index + 1 in stressed { mark-redex(line) } else { line }
    if margin + width * column <= room.width { line + if width == 0 { sym.zws } + linebreak(); continue }
    let wrapped = par(hanging-indent: margin + 2 * column, linebreaks: "simple", line)
    let count = calc.round((measure(wrapped, width: room.width).height + 0.36em.to-absolute()) / 1.36em.to-absolute())
    block(spacing: 0.36em, breakable: count > 30, {
      for row in range(1, calc.min(int(count), 30)) { place(dx: margin, dy: row * 1.36em, pdf.artifact(code-comment[↪])) }
      wrapped
    })
  }
}))

#let step-rule(body) = text(fill: colours.accent, style: "italic", body) + h(0.55em, weak: true)
#let step-answer(body) = text(fill: colours.literal, weight: "bold", body) + h(0.55em)
// The table sets the size for this label.
#let step-code(lines) = [#(if lines.len() == 1 { box } else { block.with(above: 0.7em) })(code-lines(lines, size: 1em))<step-code>]
#let step-output(lines) = block(
  above: 0.7em, fill: colours.panel, inset: 3pt, radius: 1pt, code-string(code-lines(lines, size: 7.4pt)),
)
#let step-note(body) = block(above: 0.7em, stroke: (left: 1pt + colours.accent), inset: (left: 5pt, y: 1pt), body)

#let ruled(lines) = for _ in range(lines) {
  block(width: 100%, height: 7.5mm, spacing: 0pt, breakable: false, stroke: (bottom: (paint: colours.comment, thickness: 0.4pt, dash: "dotted")))
}
#let step-room(lines) = pad(bottom: 2pt, top: -4pt, ruled(lines))
// Lines stay together if they fit on a page beside their question. Of more, the first and the last
// dozen do, so that a page never holds just a few that were left over.
#let writing-space(lines) = context {
  let together(count, ..gaps) = block(width: 100%, spacing: 0pt, breakable: false, ..gaps, ruled(count))
  if lines * 7.5mm <= page.height * 0.62 { return together(lines, above: 0.5em, below: 1.5em) }
  let dozen = calc.min(12, calc.quo(lines, 2))
  together(dozen, above: 0.5em) + ruled(lines - 2 * dozen) + together(dozen, below: 1.5em)
}

#let step-row((kind, tone, height, cells), looks) = {
  let cell = table.cell.with(breakable: height > 16, fill: if tone == "answer" { colours.answer })
  let colour = if tone == "fault" { colours.fault } else { colours.plain }
  if kind == "gap" {
    let slim = table.cell.with(inset: (y: 2.2pt))
    (slim(code-comment(code[⋮])), slim(colspan: looks.len() - 1, align: left, code-comment(emph(cells.last()))))
  } else if kind == "ending" {
    let body = text(weight: "bold", fill: colour, cells.first()) + h(0.9em) + cells.last()
    (cell(colspan: looks.len(), align: left, stroke: (top: 0.5pt + colours.plain), inset: (left: 0pt, y: 5pt), body),)
  } else {
    looks.zip(cells).map(((look, body)) => cell(if look == "label" {
      pad(top: if kind == "blank" { 3.6mm } else { 0pt }, text(fill: colours.comment, number-width: "tabular", body))
    } else if look == "prose" { text(fill: colour, body) } else { body }))
  }
}

// A column is its heading, its look and its width in characters.
#let step-table(columns: (), legend: (), ..rows) = block(
  width: 100%, below: 1.5em, breakable: rows.pos().map(row => row.at(2) + 1).sum() > 14,
  layout(room => {
    set text(dir: ltr)
    set align(left)
    let looks = columns.map(column => column.at(1))
    let size = fitting-size(columns.filter(column => column.at(1) == "code").map(array.last).sum(default: 0), room.width * 0.62)
    let gaps = looks.map(look => (label: 9pt, code: 13pt, prose: 0pt).at(look))
    let widths = columns.zip(gaps).map((((heading, look, characters), gap)) => if look == "label" {
      calc.max(characters, heading.len()) * 4.6pt + gap
    } else if look == "code" and "prose" in looks {
      calc.max(characters * character-width * size + 1pt, room.width * 0.44) + gap
    } else { 1fr })
    show <step-code>: set text(size: size)
    set text(size: 9pt, top-edge: 0.7em, bottom-edge: -0.2em, hyphenate: false)
    set par(justify: false, leading: 0.3em)
    // Cells in an invisible last column keep the first two rows on one page, and likewise the
    // last two steps with the ending.
    let rows = rows.pos()
    let last = calc.max(0, rows.len() - 2 - rows.rev().position(row => row.first() != "ending"))
    let ties = ((0, calc.min(2, last)), (last, rows.len())).filter(
      ((from, to)) => rows.slice(from, to).map(row => row.at(2)).sum(default: 0) <= 16,
    )
    let tie(index) = {
      let found = ties.find(((from, to)) => from <= index and index < to)
      if found == none { table.cell[] } else if index > found.first() { () } else {
        table.cell(rowspan: found.last() - index, breakable: false)[]
      }
    }
    table(
      columns: (..widths, 0pt),
      align: (..looks.map(look => if look == "label" { right } else { left }), left),
      inset: (x, _) => (y: 3.6pt, left: 0pt, right: gaps.at(x, default: 0pt)),
      stroke: (_, y) => (top: if y == 0 { 0.8pt + colours.plain } else if y > 1 { hairline }),
      table.header(
        ..columns.map(((heading, look, _)) => strong(heading) + if look == "code" {
          h(1fr) + text(size: 7.5pt, fill: colours.comment, legend.join(h(0.9em)))
        }),
        [],
        table.hline(stroke: 0.5pt + colours.plain),
      ),
      ..rows.enumerate().map(((index, row)) => step-row(row, looks) + (tie(index),)).flatten(),
      table.hline(stroke: 0.8pt + colours.plain),
    )
  }),
)
