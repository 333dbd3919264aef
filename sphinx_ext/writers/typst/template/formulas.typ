// Mathematics. An array is placed by hand where Typst's own matrix will not do: for double rules,
// uneven gaps, or a number on each line.
#import "settings.typ": serif
#import "settings.typ": mono as code-font
#import "steps.typ": may-break

#let (tight, narrow, medium, broad) = (0, 3, 4, 5).map(mu => h(mu / 18 * 1em))
#let axis = 0.25em
#let rule-stroke(dash) = (thickness: 0.04em, paint: text.fill, dash: dash)

#let words(body, bold: false, italic: false, mono: false, sans: false, smallcaps: false) = {
  let style = (font: if mono { code-font } else if sans { "New Computer Modern Math" } else { serif })
  style += (weight: if bold { "bold" } else { "regular" }, size: if mono { 0.85em } else { 1em })
  style += (style: if italic { "italic" } else { "normal" }, features: if smallcaps { ("smcp",) } else { () })
  text(..style, body)
}

// A box that is exactly as high and as deep as its formula.
#let tightly(body) = box({
  set text(top-edge: "bounds", bottom-edge: "bounds", dir: ltr)
  set par(leading: 0pt, justify: false)
  body
})
#let metrics(body) = {
  let (width, height) = measure(body)
  let depth = measure(tightly(body + box(height: 500pt))).height - 500pt
  (body: body, width: width, ascent: height - depth, depth: depth)
}
#let placed(width, ascent, depth, body) = box(width: width, height: ascent + depth, baseline: (at: bottom, shift: depth), body)
#let at(x, y, cell) = place(top + left, dx: x, dy: y - cell.ascent, box(width: cell.width + 0.1pt, cell.body))

#let atop(above, below) = math.vec(delim: none, gap: 0.35em, above, below)
#let solid-bar(width, height, lift) = context box(width: width, height: height, baseline: -lift, fill: text.fill)
#let raised(body, lift: 0pt) = box(baseline: -lift, tightly(body))
#let hanging(body) = box(baseline: (at: bottom, shift: 0.25em), tightly(body + box(height: 0.95em, baseline: 0.25em)))
#let framed(body, fill: none) = context {
  let cell = metrics(tightly(body))
  let margin = 0.3em.to-absolute()
  placed(cell.width + 2 * margin, cell.ascent + margin, cell.depth + margin, {
    place(top + left, rect(width: 100%, height: 100%, fill: fill, stroke: if fill == none { rule-stroke("solid") }))
    at(margin, cell.ascent + margin, cell)
  })
}
#let flat(body) = context {
  let cell = metrics(tightly(body))
  placed(cell.width, 0pt, 0pt, at(0pt, 0pt, cell))
}
#let lap(share, body) = context {
  let cell = metrics(tightly(body))
  placed(0pt, cell.ascent, cell.depth, at(-share * cell.width, cell.ascent, cell))
}
#let lap-left = lap.with(1)
#let lap-center = lap.with(0.5)
#let lap-right = lap.with(0)

// The width of an array, and for each line its ascent, depth and content.
#let arranged(table) = {
  let em = 1em.to-absolute()
  let is-single = table.lines.len() == 1 and table.size == "display"
  let (least-ascent, least-depth, air) = if is-single { (0.7, 0.25, 0) } else {
    (display: (0.85, 0.35, 0.15), text: (0.85, 0.35, 0)).at(table.size, default: (0.55, 0.2, 0))
  }
  let cells = table.lines.map(line => line.cells.map(cell => metrics(tightly(cell))))
  let (x, starts, widths, bars) = (0pt, (), (), ())
  for (edge, gap) in table.gaps.enumerate() {
    let before = if edge == 0 { 0 } else if edge == table.sides.len() { 1 } else { 0.5 }
    x += gap.to-absolute() * before
    for bar in range(table.bars.at(edge)) {
      if bar > 0 { x += 0.2 * em }
      bars.push(x)
    }
    x += gap.to-absolute() * (1 - before)
    starts.push(x)
    widths.push(calc.max(0pt, ..cells.map(line => line.at(edge, default: (width: 0pt)).width)))
    x += widths.last()
  }
  let lines = for (index, (row, cells)) in table.lines.zip(cells).enumerate() {
    let is-last = index == table.lines.len() - 1
    let last-rules = if is-last { table.last-rules } else { () }
    let room(rules) = calc.max(0, rules.len() - 1) * 0.2 * em
    let clearance = if is-single { 0pt } else { 0.1 * em }
    let depth = calc.max(least-depth * em, ..cells.map(cell => cell.depth + clearance))
    let ascent = calc.max(least-ascent * em, ..cells.map(cell => cell.ascent + clearance))
    ascent += room(row.rules) + if index > 0 { air * em } else { 0pt }
    depth += room(last-rules) + if is-last { 0pt } else { air * em + row.gap.to-absolute() }
    let body = {
      for (column, cell) in cells.enumerate() {
        let side = if row.side == none { table.sides.at(column) } else { row.side }
        let share = if side == left { 0 } else if side == right { 1 } else { 0.5 }
        at(starts.at(column) + share * (widths.at(column) - cell.width), ascent, cell)
      }
      let rule(y, dash) = place(top + left, dy: y, line(length: x, stroke: rule-stroke(dash)))
      for (count, dash) in row.rules.enumerate() { rule(count * 0.2 * em, dash) }
      for (count, dash) in last-rules.enumerate() { rule(ascent + depth - count * 0.2 * em, dash) }
      for bar in bars { place(top + left, dx: bar, line(angle: 90deg, length: ascent + depth, stroke: rule-stroke("solid"))) }
    }
    ((ascent: ascent, depth: depth, body: body),)
  }
  (x, lines)
}

#let alignment(table, anchor) = context {
  let (width, lines) = arranged(table)
  let height = lines.map(line => line.ascent + line.depth).sum()
  let depth = (top: height - lines.first().ascent, bottom: lines.last().depth).at(anchor, default: height / 2 - axis.to-absolute())
  let y = 0pt
  placed(width, height - depth, depth, for line in lines {
    place(top + left, dy: y, box(width: width, height: line.ascent + line.depth, line.body))
    y += line.ascent + line.depth
  })
}

#let formula(body, alt: none) = {
  set math.equation(alt: alt) if alt != none
  set text(dir: ltr)
  body
}

// A long formula breaks between its pieces. A piece that is wider than the line is made smaller.
#let flowing(pieces, alt: none, room: 0pt) = formula(alt: alt, context {
  let room = room.to-absolute()
  pieces.map(piece => {
    let width = measure(piece).width
    box(if width > room { text(size: room / width * 0.97em, piece) } else { piece })
  }).join(may-break())
})

// Typst makes a bookmark of the text in a heading, and does not look into `context`.
#let bookmarked-as(body, words: "") = metadata([#words]) + context body

#let short-equation(body, alt: none) = block(width: 100%, spacing: 1.1em, formula(alt: alt, body))
#let equation(body, alt: none, tag: none, pieces: none) = block(width: 100%, spacing: 1.1em, formula(alt: alt, layout(room => {
  let tag-room = if tag == none { 0pt } else { measure(tag).width + 1em.to-absolute() }
  let (width, free) = (measure(body).width, room.width - tag-room)
  let shown = if width <= free { body } else if pieces != none and width > free * 1.12 {
    par(justify: false, leading: 0.8em, flowing(pieces, room: free))
  } else { text(size: free / width * 1em, body) }
  let balance = calc.max(0pt, calc.min(free - width, tag-room))
  if tag == none { align(center, shown) } else {
    grid(columns: (balance, 1fr, tag-room), align: (left, center, right + horizon), [], shown, tag)
  }
})))

// Lines that have numbers of their own, or between which a page may break.
#let equations(table, alt: none) = block(width: 100%, above: 1.1em, below: 1.1em, formula(alt: alt, layout(room => {
  set align(left)
  let (width, lines) = arranged(table)
  let tags = table.lines.map(line => if line.tag != none { metrics(tightly(line.tag)) })
  let tag-room = calc.max(0pt, ..tags.map(tag => if tag == none { 0pt } else { tag.width + 1em.to-absolute() }))
  let free = room.width - tag-room
  let factor = calc.min(1, free / calc.max(width, 1pt))
  let start = calc.min((room.width - width * factor) / 2, free - width * factor)
  for (index, (line, tag, source)) in lines.zip(tags, table.lines).enumerate() {
    if source.remark != none { block(spacing: 0.7em, sticky: true, flowing(source.remark, room: room.width)) }
    let is-tied = index + 1 < lines.len() and (lines.len() < 6 or index in (0, lines.len() - 2))
    block(width: 100%, height: (line.ascent + line.depth) * factor, spacing: 0pt, breakable: false, sticky: is-tied, {
      let body = box(width: width, height: line.ascent + line.depth, line.body)
      place(top + left, dx: start, if factor < 1 { scale(factor * 100%, origin: top + left, body) } else { body })
      if tag != none { at(room.width - tag.width, line.ascent * factor, tag) }
    })
  }
})))
