// Images and figures.
#import "elements.typ": page-height

// An image keeps its own size, or the one that its author gave it, unless that would not fit.
#let sized(file, alt, room, natural: auto, width: auto, height: auto, factor: 1) = {
  let resolved(length, whole) = if type(length) == ratio { length * whole } else { length }
  let tallest = page-height() * 0.72
  let size = measure(image(
    file,
    width: if width == auto and height == auto { natural } else { resolved(width, room.width) },
    height: resolved(height, tallest),
  ))
  let scale = calc.min(factor, room.width / size.width, tallest / size.height)
  image(file, alt: alt, width: size.width * scale, height: size.height * scale, fit: "stretch")
}
#let picture(file, alt, side: none, ..size) = block(width: 100%, spacing: 1.2em, breakable: false, {
  set align(side) if side != none
  layout(room => sized(file, alt, room, ..size))
})
#let inline-picture(file, alt, side: none, ..size) = box(
  baseline: if side == horizon { (at: horizon, shift: -0.25em) } else { 0pt },
  layout(room => sized(file, alt, room, ..size)),
)

// The builder finds the figures that were pushed to a new page, and lists them here.
#let floating = json("floating.json")

#let illustration(body, caption: none, width: 100%, side: center, serial: none, breakable: false) = {
  let whole = align(side, block(width: width, spacing: 1.5em, breakable: breakable, {
    body
    if caption != none { block(above: 0.9em, caption) }
  }))
  if serial == none { return whole }
  place.flush()
  if serial in floating { return place(auto, float: true, clearance: 2em, block(width: 100%, whole)) }
  block(width: 100%, spacing: 1.5em, breakable: false, {
    [#metadata(serial)<figure>]
    whole
  })
}
