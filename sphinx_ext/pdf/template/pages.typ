// The two kinds of document: a book, and a handout.
#import "palette.typ": colours
#import "code.typ": hairline

#let stamp = text(fill: colours.fault, weight: "bold", size: 11pt)[Solutions]
#let running(left, right) = {
  set text(size: 9.2pt, fill: colours.comment)
  block(width: 100%, stroke: (bottom: hairline), inset: (bottom: 5pt), emph(left) + h(1fr) + right)
}
#let folio = context align(center, text(size: 9.5pt, counter(page).display()))

#let numbered(it) = {
  if it.numbering != none { text(fill: colours.accent, (it.numbering)()) + h(0.7em) }
  it.body
}

#let common(title, author, language, paper, solutions, body) = {
  set document(title: title, author: author, date: none)
  set page(
    paper: paper, margin: (x: 27mm, top: 29mm, bottom: 27mm),
    foreground: if solutions { place(top + center, dy: 10mm, stamp) },
  )
  set text(font: "Libertinus Serif", size: 11pt, lang: language, fill: colours.plain)
  set par(justify: true, leading: 0.62em, spacing: 1em)
  set list(indent: 0.6em, body-indent: 0.6em, spacing: 0.8em)
  set enum(indent: 0.4em, body-indent: 0.6em, spacing: 0.8em)
  show heading: it => {
    set par(justify: false)
    set text(size: (14pt, 13.5pt, 11.5pt).at(it.level - 1, default: 11pt), hyphenate: false)
    block(above: 1.7em, below: 0.85em, sticky: true, numbered(it))
  }
  body
}

#let chapter-head(title) = context {
  let chapters = query(heading.where(level: 1, outlined: true))
  let before = chapters.filter(it => it.location().page() <= here().page())
  if before.len() > 0 and before.last().location().page() < here().page() {
    running(title, numbered(before.last()))
  }
}

#let book(title: "", course: "", author: "", release: "", language: "en", paper: "a4", solutions: false, body) = {
  show: common.with(title, author, language, paper, solutions)
  show heading.where(level: 1): it => block(above: 0pt, below: 2.2em, width: 100%, inset: (top: 14mm), {
    set par(justify: false)
    text(size: 23pt, weight: "regular", hyphenate: false, numbered(it))
    v(-0.2em)
    line(length: 100%, stroke: 0.8pt + colours.accent)
  })
  page({
    set par(justify: false)
    v(1fr)
    if course != title { text(size: 15pt, fill: colours.accent, course) + v(0.2em) }
    text(size: 34pt, hyphenate: false, par(leading: 0.4em, title))
    line(length: 100%, stroke: 1pt + colours.accent)
    text(size: 14pt, author + h(1fr) + text(fill: colours.comment, release))
    v(2fr)
  })
  set page(numbering: "i", footer: folio)
  show outline.entry.where(level: 1): set block(above: 1.15em)
  show outline.entry.where(level: 1): set text(weight: "bold")
  show outline.entry.where(level: 1): set outline.entry(fill: none)
  set outline.entry(fill: text(fill: colours.comment, repeat(gap: 0.35em)[.]))
  outline(depth: 2)
  state("has-chapters").update(true)
  set page(numbering: "1", header: chapter-head(title))
  counter(page).update(1)
  body
}

#let handout(
  title: "", course: "", author: "", release: "", language: "en", paper: "a4", solutions: false, name-lines: false, body,
) = {
  show: common.with(title, author, language, paper, solutions)
  set page(numbering: "1", footer: folio, header: context if here().page() > 1 { running(course, title) })
  block(width: 100%, below: 1.6em, stroke: (bottom: 0.8pt + colours.accent), inset: (bottom: 9pt), {
    set par(justify: false)
    if course != title { text(size: 12pt, fill: colours.accent, course) + v(-0.2em) }
    text(size: 22pt, hyphenate: false, title)
  })
  if name-lines {
    let blank(width) = box(width: width, stroke: (bottom: 0.4pt), height: 1em)
    block(above: 2.2em, below: 2em)[Name #blank(1fr) #h(1.5em) Date #blank(38mm)]
  }
  body
}
