// Turns a table whose rows have answers into a self-test. Without this it is an ordinary table.
(() => {
  "use strict";

  const { say, element, button, follow, programOf } = window.trmdoc;
  const TOKEN = /;.*|#\\.\w*|["“”](?:[^"“”\\]|\\[^])*["“”]?|[()[\]'‘’`,]|[^\s()[\]'‘’`,"“”;]+/gu;
  const SAME = new Map(Object.entries({
    "[": "(", "]": ")", "‘": "'", "’": "'", "λ": "lambda", "#true": "#t", true: "#t", "#false": "#f", false: "#f",
  }));
  const FRESH = /^[^"#].*[#_]\d+$/;

  function tokens(text) {
    return [...text.matchAll(TOKEN)].filter(([token]) => token[0] !== ";").map((found) => ({
      // A phone types curly quotes and long dashes.
      text: SAME.get(found[0]) ?? found[0].replace(/[“”]/g, '"').replace(/^[−–]/, "-"),
      start: found.index,
      end: found.index + found[0].length,
    }));
  }

  // The index of the first token that differs, or -1. A name that is new in the row may be any.
  function firstDifference(typed, wanted, earlier) {
    const chosen = new Map();
    const taken = new Set([...earlier, ...wanted.map((token) => token.text).filter((text) => !FRESH.test(text))]);
    for (let index = 0; index < Math.max(typed.length, wanted.length); index++) {
      const [theirs, ours] = [typed[index]?.text, wanted[index]?.text];
      const isFree = /^\p{L}/u.test(theirs ?? "") && !taken.has(theirs);
      if (FRESH.test(ours ?? "") && !earlier.has(ours) && !chosen.has(ours) && isFree) {
        chosen.set(ours, theirs);
        taken.add(theirs);
      }
      if (theirs !== (chosen.get(ours) ?? ours)) return index;
    }
    return -1;
  }

  // The row may be typed as the table shows it, as a whole program, or anything in between.
  function compare(text, row, before) {
    const typed = tokens(text);
    const earlier = new Set(tokens(programOf(before) ?? before.textContent).map((token) => token.text));
    const lines = programOf(row)?.split("\n") ?? [];
    const shown = tokens(row.dataset.answer);
    const longer = lines.map((_, from) => tokens(lines.slice(from).join("\n"))).filter((each) => each.length >= shown.length);
    const places = [shown, ...longer].map((wanted) => firstDifference(typed, wanted, earlier));
    return places.includes(-1) ? null : typed[Math.max(...places)] ?? { start: text.length, end: text.length };
  }

  function addPractice(box) {
    const rows = [...box.querySelectorAll("tbody > tr, tfoot > tr")];
    const asked = rows.filter((row) => row.dataset.answer);
    if (!asked.length) return;
    let current = 0;
    let unaided = 0;
    let isAided = false;

    const field = element("textarea", { rows: 2, spellcheck: false, autocapitalize: "off", autocomplete: "off" });
    field.setAttribute("autocorrect", "off");
    const prompt = element("span");
    const label = element("label");
    label.append(prompt, field);
    const news = element("div", { className: "trm-news", role: "status" });
    const tools = [button(say("Check"), check), button(say("Hint"), hint), button(say("Show the answer"), () => advance())];
    const toggle = button("", () => restart(current < asked.length ? asked.length : 0));
    const controls = element("div", { className: "trm-controls" });
    controls.append(...tools, toggle);
    const form = element("div", { className: "trm-practice", role: "group", ariaLabel: say("Practice") });
    form.append(label, news, controls);
    box.append(form);

    const rowBefore = () => rows.slice(0, rows.indexOf(asked[current])).findLast((row) => row.dataset.step);

    function tell(tone, ...content) {
      news.dataset.tone = tone;
      news.replaceChildren(...content);
    }

    function show() {
      const isOver = current === asked.length;
      rows.forEach((row, index) => {
        row.classList.toggle("trm-unasked", !isOver && index >= rows.indexOf(asked[current]));
        row.classList.toggle("trm-unhinted", !isOver && row === rowBefore());
      });
      for (const control of [label, ...tools]) control.hidden = isOver;
      toggle.textContent = isOver ? say("Start again") : say("Full table");
      follow(box, isOver ? null : rowBefore().dataset.step);
      prompt.textContent = isOver ? "" : say("Type the row of step {step}.", { step: asked[current].dataset.step });
      field.value = "";
      isAided = false;
    }

    function restart(at) {
      [current, unaided] = [at, 0];
      show();
      tell("");
      if (!at) field.focus();
    }

    function advance(...praise) {
      current++;
      show();
      const isOver = current === asked.length;
      tell("right", ...praise, isOver ? say("Found without help: {found} of {total}.", { found: unaided, total: asked.length }) : "");
      (isOver ? toggle : field).focus();
    }

    function check() {
      const text = field.value.trimEnd();
      if (!text) return field.focus();
      const slip = compare(text, asked[current], rowBefore());
      if (!slip) {
        unaided += !isAided;
        return advance(say("Right."), " ");
      }
      const copy = element("pre");
      const marked = element("mark", { className: "trm-stuck", textContent: text.slice(slip.start, slip.end) || " " });
      copy.append(text.slice(0, slip.start), marked, text.slice(slip.end));
      const words = slip.start === text.length ? say("Not yet: it ends too soon.") : say("Not yet: it first differs at “{text}”.", { text: marked.textContent });
      tell("wrong", words, copy);
      field.focus();
      field.setSelectionRange(slip.start, slip.end);
    }

    function hint() {
      const { rule, answer } = asked[current].dataset;
      const wanted = tokens(answer);
      const start = answer.slice(0, wanted[Math.floor(wanted.length / 2)].start).trim();
      const first = rule && !isAided ? say("The rule is {rule}.", { rule }) : "";
      tell("", first || (start ? say("It begins: {text} …", { text: start }) : say("It has no brackets.")));
      rowBefore().classList.remove("trm-unhinted");
      isAided = true;
      field.focus();
    }

    field.addEventListener("keydown", (event) => {
      event.stopPropagation(); // some themes turn the page on arrow keys
      if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
      event.preventDefault();
      check();
    });
    show();
  }

  document.querySelectorAll(".trm-table").forEach(addPractice);
})();
