// An index, in two columns.
#import "settings.typ": colours
#import "pages.typ": section

#let pages(places) = context {
  let found = places.map(((name, is-main)) => query(label(name)).map(it => (it.location(), is-main))).join()
  if found == none { return }
  let ordered = found.sorted(key: ((at, is-main)) => (at.page(), int(not is-main)))
  for (at, is-main) in ordered.dedup(key: ((at, _)) => at.page()) {
    ", " + link(at, text(fill: colours.accent, weight: if is-main { "bold" } else { "regular" }, str(counter(page).at(at).first())))
  }
}

#let index(title: "", anchors: [], ..groups) = {
  section(title, shown: [#title], anchors: anchors)
  set text(size: 0.88em, hyphenate: false)
  set par(justify: false, leading: 0.5em, spacing: 0.5em)
  columns(2, for (letter, entries) in groups.pos() {
    block(above: 1.3em, below: 0.7em, sticky: true, text(size: 1.15em, weight: "bold", fill: colours.accent, letter))
    for (level, name, places) in entries {
      par(hanging-indent: 2em, h(level * 1em) + name + pages(places))
    }
  })
}
