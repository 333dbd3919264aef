// What lecture notes are made of.
#import "palette.typ": colours
#import "code.typ": code, hairline

#let anchor(name) = [#metadata(none)#label(name)]
#let cross-link(body, to: "") = context {
  if query(label(to)).len() > 0 { link(label(to), text(fill: colours.accent, body)) } else { body }
}
#let web-link(body, to: "") = link(to, text(fill: colours.accent, body))
#let labelled-footnote(body, name: "") = [#footnote({ show parbreak: none; body })#label(name)]
#let footnote-again(name) = footnote(label(name))

#let section(body, level: 1, number: none, anchors: []) = {
  if level == 1 { context if state("has-chapters", false).get() { pagebreak(weak: true) } }
  anchors
  heading(level: level, numbering: if number != none { (..) => number }, body)
}
#let paragraph(body) = body + parbreak()
#let lead-in(body) = block(sticky: true, paragraph(body))
#let rubric(body) = block(width: 100%, above: 1.6em, below: 0.9em, sticky: true, strong(body))
#let centred(body) = align(center, strong(body))
#let transition() = align(center, block(spacing: 1.6em, line(length: 25%, stroke: hairline)))
#let quotation(body) = pad(x: 2em, body)
#let attribution(body) = align(right)[— #body]
#let line-block(body) = pad(left: 1.2em, body)
#let verse(body) = block(spacing: 0.62em, body + sym.zws)
#let term(body) = block(sticky: true, below: 0.62em, strong(body))
#let code-term(body) = term(code(body))
#let classifier(body) = text(weight: "regular", emph[ : #body])
#let description(body) = block(above: 0.62em, inset: (left: 1.5em), body)
#let citation(body, key: []) = grid(columns: (auto, 1fr), column-gutter: 0.8em, [\[#key\]], body)

#let box-title(body) = block(sticky: true, below: 0.7em, strong(body))
#let side-barred(colour, body) = block(
  width: 100%, spacing: 1.3em, inset: (left: 11pt, y: 4pt), stroke: (left: 1.6pt + colour), body,
)
#let admonition(body, alarming: false) = side-barred(if alarming { colours.fault } else { colours.accent }, body)
#let aside(body) = block(width: 100%, inset: 10pt, stroke: hairline, radius: 2pt, body)

#let caption(body, label: none) = {
  set text(size: 9.8pt)
  set par(justify: false)
  if label != none { strong(label) + h(0.7em) }
  body
}
#let caption-above(anchors, caption: none) = block(
  sticky: true, above: 1.5em, below: if caption == none { 0pt } else { 0.75em }, anchors + caption,
)
#let legend(body) = text(size: 9.8pt, body)
#let illustration(body, caption: none, width: 100%) = align(center, block(width: width, spacing: 1.5em, breakable: false, {
  body
  if caption != none { block(above: 0.9em, caption) }
}))

// An image keeps its own size, unless that would not fit the page.
#let picture(file, alt, width: auto, height: auto, factor: 1, inline: false) = {
  if inline { return box(image(file, alt: alt, width: width, height: if width == auto and height == auto { 1em } else { height })) }
  layout(room => {
    let resolved(length, whole) = if type(length) == ratio { length * whole } else { length }
    let natural = measure(image(file, width: resolved(width, room.width), height: resolved(height, room.height)))
    let scale = calc.min(factor, room.width / natural.width, (page.height - 82mm) / natural.height)
    image(file, alt: alt, width: natural.width * scale)
  })
}

// The box is no taller than it must be, so that a formula does not push the lines apart.
#let formula(svg, latex, width: 1em, depth: 0em) = box(
  baseline: calc.max(depth.em * 0.94 - 0.34, 0) * 1em,
  inset: (x: -0.08em, top: -0.3em, bottom: -calc.min(depth.em * 0.94, 0.34) * 1em),
  image(bytes(svg), format: "svg", alt: latex, width: width * 0.94),
)
#let equation(number: none, ..formulas) = block(width: 100%, spacing: 1.5em, breakable: false, layout(room => {
  let body = stack(spacing: 1.3em, ..formulas)
  let factor = calc.min(1, (room.width - if number == none { 0pt } else { 70pt }) / measure(body).width)
  grid(
    columns: (1fr, auto, 1fr), align: (left, center + horizon, right + horizon),
    [], scale(factor * 100%, reflow: true, box(width: measure(body).width, body)), number,
  )
}))

#let data-table(columns: (), head: (), ..cells) = block(below: 1.5em, stroke: (y: 0.8pt + colours.plain), {
  set text(size: 10pt)
  set par(justify: false)
  table(
    columns: columns, inset: (x: 6pt, y: 5pt), stroke: (_, y) => (top: if y > 0 { hairline }),
    ..if head.len() > 0 {
      let bold(cell) = { let (body, ..fields) = cell.fields(); table.cell(strong(body), ..fields) }
      (table.header(..head.map(bold), table.hline(stroke: 0.5pt + colours.plain)),)
    },
    ..cells,
  )
})

#let problem(body) = body
#let points(body) = h(1fr) + text(weight: "regular", fill: colours.comment, body)
#let total(body) = block(width: 100%, above: 1.4em, stroke: (top: hairline), inset: (top: 7pt), align(right, strong(body)))
#let solution(body) = side-barred(colours.literal, body)
