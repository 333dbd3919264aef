// What lecture notes are made of.
#import "settings.typ": colours, direction
#import "steps.typ": code, hairline

// An author's preamble may let pages grow with their content.
#let page-height() = if page.height == auto { 297mm } else { page.height }

#let anchor(name) = [#metadata(none)#label(name)]
#let cross-link(body, to: "") = context {
  if query(label(to)).len() > 0 { link(label(to), text(fill: colours.accent, body)) } else { body }
}
#let web-link(body, to: "") = link(to, text(fill: colours.accent, body))
#let labelled-footnote(body, name: "") = [#footnote({
  show parbreak: linebreak() + h(1em)
  body
})#label(name)]
#let footnote-again(name) = context if query(label(name)).len() > 0 { footnote(label(name)) }
#let unmarked(notes) = block(sticky: true, below: 0pt, height: 0pt, { show super: none; notes })
#let loose-note(body) = text(size: 0.85em, body)

#let plain-weight(body) = text(weight: "regular", body)
#let badge(body) = box(stroke: hairline, radius: 2pt, inset: (x: 3pt), outset: (y: 2.5pt), text(size: 0.85em, body))
#let start-side(value) = if direction == rtl { (right: value) } else { (left: value) }

#let paragraph(body) = body + parbreak()
#let lead-in(body) = block(sticky: true, paragraph(body))
#let rubric(body) = block(width: 100%, above: 1.6em, below: 0.9em, sticky: true, strong(body))
#let centred(body) = align(center, strong(body))
#let transition() = align(center, block(spacing: 1.6em, line(length: 25%, stroke: hairline)))
#let quotation(body) = pad(x: 2em, body)
#let attribution(body) = align(end)[— #body]
#let line-block(body) = pad(..start-side(1.2em), body)
#let verse(body) = block(spacing: 0.62em, body + sym.zws)
#let term(body) = block(sticky: true, below: 0.62em, strong(body))
#let code-term(body) = block(sticky: true, below: 0.62em, par(justify: false, hanging-indent: 3em, text(weight: "bold", code(body))))
#let classifier(body) = text(weight: "regular", emph[ : #body])
#let description(body) = block(above: 0.62em, inset: start-side(1.5em), body)
#let citation(body, key: []) = context {
  let key = [\[#key\]]
  grid(columns: (calc.max(measure(key).width, 4.2em.to-absolute()), 1fr), column-gutter: 0.8em, key, body)
}

#let box-title(body) = block(sticky: true, below: 0.7em, strong(body))
#let side-barred(colour, body, breakable: true) = block(
  width: 100%, spacing: 1.3em, inset: (y: 4pt) + start-side(11pt), stroke: start-side(1.6pt + colour), breakable: breakable, body,
)
#let admonition(body, alarming: false, ..rest) = side-barred(if alarming { colours.fault } else { colours.accent }, body, ..rest)
#let aside(body) = block(width: 100%, inset: 10pt, stroke: hairline, radius: 2pt, body)

#let caption(body, label: none) = {
  set text(size: 0.89em)
  set par(justify: false)
  if label != none { strong(label) + h(0.7em) }
  body
}
#let caption-above(anchors, caption: none) = block(
  sticky: true, above: 1.5em, below: if caption == none { 0pt } else { 0.75em }, anchors + caption,
)
#let legend(body) = text(size: 0.89em, body)

#let data-table(columns: (), head: (), scale: 1, width: auto, side: start, ..cells) = align(side, block(
  width: width, below: 1.5em, stroke: (y: 0.8pt + colours.plain), {
    set text(size: scale * 1em)
    set par(justify: false)
    table(
      columns: columns, align: start, inset: (x: 0.6em, y: 0.5em), stroke: (_, y) => (top: if y > 0 { hairline }),
      ..if head.len() > 0 { (table.header(..head, table.hline(stroke: 0.5pt + colours.plain)),) },
      ..cells,
    )
  },
))

// As with a section, the body is for the bookmark and the supplement is what is shown.
#let problem-heading(body, shown: [], level: 1) = [#heading(level: level, supplement: shown, outlined: false, bookmarked: true, body)<problem>]
#let points(body) = h(1fr) + text(weight: "regular", fill: colours.comment, body)
#let total(body) = block(width: 100%, above: 1.4em, stroke: (top: hairline), inset: (top: 7pt), align(end, strong(body)))
#let solution(body) = side-barred(colours.literal, body)
