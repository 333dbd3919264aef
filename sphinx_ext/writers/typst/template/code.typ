// Listings and writing space.
#import "elements.typ": page-height
#import "settings.typ": colours
#import "steps.typ": *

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

// Lines stay together if they fit on a page beside their question. Of more, the first and the last
// dozen do, so that a page never holds just a few that were left over.
#let writing-space(lines) = context {
  let together(count, ..gaps) = block(width: 100%, spacing: 0pt, breakable: false, ..gaps, ruled(count))
  if lines * 7.5mm <= page-height() * 0.62 { return together(lines, above: 0.5em, below: 1.5em) }
  let dozen = calc.min(12, calc.quo(lines, 2))
  together(dozen, above: 0.5em) + ruled(lines - 2 * dozen) + together(dozen, below: 1.5em)
}
