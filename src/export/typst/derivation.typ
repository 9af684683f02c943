#let kw(word) = math.bold(word)
#let lines(..all) = grid(align: center, row-gutter: 0.2em, ..all)
#let dashed = (thickness: 0.5pt, dash: "densely-dashed")
// infer(premise, …, conclusion). Premises that are given as arrays are stacked.
#let infer(name: none, side: none, bar: 0.5pt, ..parts) = {
  let (..above, below) = parts.pos()
  let rows = if above.all(row => type(row) == array) { above } else { (above,) }
  let label = text(0.82em, name + if side != none [ if #side])
  (rows: rows, below: below, bar: bar, label: label)
}
// A tree's parts, placed from its bottom left corner; its size; and how far it
// reaches before and after its conclusion.
#let arrange(tree) = {
  let moved(parts, dx, dy) = parts.map(((x, y, it)) => (x + dx, y + dy, it))
  if type(tree) == content {
    let size = measure(tree)
    let parts = ((0pt, 0pt, box(width: size.width + 0.1pt, tree)),)
    return (parts: parts, before: 0pt, after: 0pt, ..size)
  }
  let (em, own) = (1em.to-absolute(), arrange(tree.below))
  let (half, level) = (own.width / 2, own.height + 0.2 * em)
  let (parts, start, end, y) = (moved(own.parts, -half, 0pt), -half, half, level)
  for (at, row) in tree.rows.rev().enumerate() {
    let close = at == 0 or tree.rows.flatten().all(it => type(it) == content)
    let row = row.map(arrange)
    let width = row.map(it => it.width + 1.6 * em).sum() - 1.6 * em
    let (before, after) = (row.first().before, row.last().after)
    if tree.rows.len() > 1 { (before, after) = (0pt, 0pt) }
    let x = (after - before - width) / 2
    half = calc.max(half, -x - before)
    (start, end) = (calc.min(start, x), calc.max(end, x + width))
    y += if close { 0.25 * em } else { 0.9 * em }
    for it in row { parts += moved(it.parts, x, y); x += it.width + 1.6 * em }
    y += calc.max(..row.map(it => it.height))
  }
  let label = arrange(tree.label)
  parts += moved(label.parts, half + 0.4 * em, level - label.height / 2)
  parts.push((-half, level, line(length: 2 * half, stroke: tree.bar)))
  end = calc.max(end, half + 0.4 * em + label.width)
  (parts: moved(parts, -start, 0pt), width: end - start,
   height: calc.max(y, level + label.height / 2),
   before: -start - own.width / 2, after: end - own.width / 2)
}
#let draw(tree) = context {
  let (parts, width, height, ..) = arrange(tree)
  box(width: width, height: height,
    for (x, y, it) in parts { place(bottom + left, dx: x, dy: -y, it) })
}
// Sets something smaller only if it is too large for its room.
#let fitted(body, room, tall: true) = {
  let (width, height) = measure(body)
  let high = if tall { 0.92 * room.height / height } else { 1 }
  text(calc.min(1, 0.99 * room.width / width, high) * 1em, body)
}
#let centred(make, ..options) = block(width: 100%, spacing: 1.4em, ..options, {
  set text(top-edge: 0.8em, bottom-edge: -0.25em)
  set par(leading: 1.6em, justify: false, first-line-indent: 0pt)
  set math.equation(numbering: none)
  set math.lr(size: 1em)
  layout(room => align(center, make(room)))
})
#let derivation(name: none, tree) = centred(breakable: false, below: 2.2em, room => {
  let named = grid(columns: 2, gutter: 0.5em, align: horizon, name, draw(tree))
  fitted(if name == none { draw(tree) } else { named }, room)
})
#let rules(..all) = centred(room =>
  all.pos().map(rule => fitted(draw(rule), room)).join(h(2.5em, weak: true)))
#let definitions(rows) = centred(room => {
  set par(leading: 0.5em)
  show math.equation: set block(breakable: true)
  fitted(rows, room, tall: false)
})
#let topic(words) = block(sticky: true, strong(words))
