// The two kinds of document, a book and a handout, and their headings.
#import "settings.typ": colours, math-font, serif, wording
#import "steps.typ": hairline
#import "elements.typ": rubric

#let stamp = text(fill: colours.fault, weight: "bold", size: 11pt)[#wording.solutions]
#let running(left, right) = {
  set text(size: 0.84em, fill: colours.comment)
  set par(justify: false)
  block(width: 100%, stroke: (bottom: hairline), inset: (bottom: 5pt), grid(
    columns: (auto, 1fr), column-gutter: 2em, align: (start + bottom, end + bottom), emph(left), right,
  ))
}
#let folio = context align(center, text(size: 0.86em, counter(page).display()))

// Depth 0 is a part, and 1 a chapter. The body is for the contents, the running head and the
// bookmark. What is shown in place, with its footnotes and links, travels as the supplement.
#let section(body, shown: [], anchors: [], depth: 1, is-in-part: false, starts-page: true, number: none) = {
  if starts-page { pagebreak(weak: true) + counter(footnote).update(0) }
  let title = heading(
    depth: calc.max(depth, 1), offset: int(is-in-part), supplement: anchors + shown,
    numbering: if number != none { (..) => number }, body,
  )
  if depth == 0 [#title<part>] else { title }
}
#let is-part(it) = it.at("label", default: none) == <part>
#let numbered(it, words) = {
  if it.numbering != none { text(fill: colours.accent, (it.numbering)()) + h(0.7em) }
  words
}

#let shown-heading(it, size) = {
  set par(justify: false)
  set text(hyphenate: false)
  let words = numbered(it, it.supplement)
  if it.at("label", default: none) == <problem> {
    rubric(text(size: size, it.supplement))
  } else if it.at("label", default: none) == <title> {
    text(size: 2 * size, weight: "regular", it.body)
  } else if is-part(it) {
    block(width: 100%, inset: (x: 10pt, y: 9pt), fill: colours.accent, sticky: true, below: 1.6em, {
      show text: set text(fill: white)
      text(size: size * 1.35, weight: "regular", tracking: 0.04em, smallcaps(words))
    })
  } else if it.depth == 1 {
    block(above: 0pt, below: size * 2.8, width: 100%, inset: (top: size * 3.6), sticky: true, {
      text(size: size * 2.1, weight: "regular", words)
      v(-0.2em)
      line(length: 100%, stroke: 0.8pt + colours.accent)
    })
  } else {
    set text(size: size * (1.23, 1.05).at(it.depth - 2, default: 1), style: if it.depth > 4 { "italic" } else { "normal" })
    block(above: 1.7em, below: 0.85em, sticky: true, words)
  }
}

#let common(title: "", author: "", language: "en", region: none, paper: (), size: 11pt, solutions: false, body) = {
  let (width, height, margin) = paper
  set document(title: title, author: author, date: none)
  set page(
    width: width, height: height, margin: (left: margin, right: margin, top: margin + 2mm, bottom: margin),
    foreground: if solutions { pdf.artifact(place(top + center, dy: margin * 0.37, stamp)) },
  )
  set text(font: serif, size: size, lang: language, region: region, fill: colours.plain)
  set par(justify: true, leading: if language in ("zh", "ja", "ko") { 0.85em } else { 0.62em }, spacing: 1em)
  set par(spacing: 1.3em) if language in ("zh", "ja", "ko")
  set list(indent: 0.6em, body-indent: 0.6em, spacing: 0.8em)
  set enum(indent: 0.4em, body-indent: 0.6em, spacing: 0.8em)
  show math.equation: set text(font: (..math-font, ..serif), size: 0.97em)
  show heading: it => shown-heading(it, size)
  body
  // Figures that start a page have been pushed there, and may have left a gap behind them.
  context for figure in query(<figure>) {
    if figure.location().position().y < margin + 4mm [#metadata(figure.value)<pushed-figure>]
  }
}

#let chapter-head(title) = context {
  let before = query(heading.where(depth: 1, outlined: true)).filter(it => it.location().page() <= here().page())
  if before.len() > 0 and before.last().location().page() < here().page() {
    running(title, numbered(before.last(), before.last().body))
  }
}

#let contents-line(entry) = {
  let it = entry.element
  let number = if it.numbering != none { (it.numbering)() }
  let row(indent, width, fill) = link(it.location(), grid(
    columns: (indent, if number == none { 0pt } else { width }, 1fr, 2.2em), align: (start, start, start, end + bottom),
    [], number, it.body + [ ] + box(width: 1fr, fill), entry.page(),
  ))
  set par(justify: false)
  if is-part(it) {
    block(above: 1.9em, below: 0.9em, sticky: true, link(it.location(), text(size: 1.15em, fill: colours.accent, tracking: 0.04em, smallcaps(it.body))))
  } else if it.depth == 1 {
    let next = query(heading.where(outlined: true).after(it.location(), inclusive: false)).at(0, default: it)
    block(above: 1.15em, below: 0.62em, sticky: next.depth == 2, text(weight: "bold", row(0pt, 1.7em, none)))
  } else {
    block(spacing: 0.62em, row(1.7em, 2.7em, text(fill: colours.comment, repeat(gap: 0.35em)[.])))
  }
}

#let book(title: "", course: "", author: "", release: "", body, ..settings) = {
  show: common.with(title: title, author: author, ..settings)
  page({
    set par(justify: false)
    v(1fr)
    if course != title { text(size: 1.36em, fill: colours.accent, course) + v(0.2em) }
    text(size: 3.1em, hyphenate: false, par(leading: 0.4em, title))
    line(length: 100%, stroke: 1pt + colours.accent)
    text(size: 1.27em, grid(columns: (1fr, auto), column-gutter: 2em, author, text(fill: colours.comment, release)))
    v(2fr)
  })
  set page(numbering: "i", footer: folio)
  show outline.entry: contents-line
  let listed = heading.where(depth: 1, outlined: true).or(heading.where(depth: 2, outlined: true))
  context if query(listed).len() > 0 {
    show heading: it => shown-heading((depth: 1, numbering: none, supplement: it.body), settings.at("size"))
    outline(target: listed)
  }
  set page(numbering: "1", header: chapter-head(title))
  counter(page).update(1)
  body
}

#let handout(title: "", course: "", author: "", release: "", name-lines: false, body, ..settings) = {
  show: common.with(title: title, author: author, ..settings)
  set page(numbering: "1", footer: folio, header: context if here().page() > 1 { running(course, title) })
  block(width: 100%, below: 1.6em, stroke: (bottom: 0.8pt + colours.accent), inset: (bottom: 9pt), {
    set par(justify: false)
    if course != title { text(size: 1.1em, fill: colours.accent, course) + v(-0.2em) }
    [#heading(outlined: false, bookmarked: true, title)<title>]
  })
  if name-lines {
    let blank(width) = box(width: width, stroke: (bottom: 0.4pt), height: 1em)
    block(above: 2.2em, below: 2em)[#wording.name #blank(1fr) #h(1.5em) #wording.date #blank(38mm)]
  }
  body
}
