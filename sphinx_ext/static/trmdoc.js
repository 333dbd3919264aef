// Adds a stepper to each step table. The tables are complete without it.
(() => {
  "use strict";

  const words = JSON.parse(document.getElementById("trm-words")?.textContent ?? "{}");

  function say(message, slots = {}) {
    return (words[message] ?? message).replace(/\{(\w+)\}/g, (_, name) => slots[name]);
  }

  function element(tag, properties) {
    return Object.assign(document.createElement(tag), properties);
  }

  function button(textContent, onclick, className = "") {
    return element("button", { type: "button", textContent, onclick, className });
  }

  async function copy(text, pressed) {
    const label = (pressed.dataset.label ??= pressed.textContent);
    try {
      await navigator.clipboard.writeText(text);
      pressed.textContent = say("Copied");
    } catch {
      // A page that is served over plain HTTP has no clipboard.
      const field = document.body.appendChild(element("textarea", { value: text }));
      field.style.cssText = "position: fixed; top: 0; opacity: 0";
      field.select();
      pressed.textContent = document.execCommand("copy") ? say("Copied") : say("Could not copy");
      field.remove();
      pressed.focus();
    }
    setTimeout(() => (pressed.textContent = label), 1200);
  }

  // Shows the picture of a step, if the table has any. With null, it is the one that print shows.
  function follow(box, step) {
    const follower = box.nextElementSibling?.closest(".trm-follower");
    follower?.classList.toggle("trm-following", step !== null);
    follower?.querySelectorAll("img").forEach((picture) => {
      picture.classList.toggle("trm-shown", picture.matches(`.trm-at-${step}`));
    });
  }

  function programOf(row) {
    const lines = JSON.parse(row.closest(".trm-table").dataset.lines ?? "[]");
    return row.dataset.program?.split(" ").map((n) => lines[n]).join("\n");
  }

  function addStepper(box) {
    const rows = [...box.querySelectorAll("table:not(.trm-bare) > tbody > tr")];
    const steps = rows.filter((row) => row.dataset.step);
    if (steps.length < 2 || box.querySelector("[data-answer]")) return;
    const numberOf = (row) => row.dataset.step;
    let current = null; // null shows the full table

    const toggle = button("", () => show(current === null ? 0 : null));
    const previous = button(say("← Previous"), () => show(current - 1));
    const next = button(say("Next →"), () => show(current + 1));
    const copier = button(say("Copy program"), () => copy(programOf(steps[current]), copier));
    const slider = element("input", { type: "range", min: 0, max: steps.length - 1, ariaLabel: say("Step") });
    slider.oninput = () => show(slider.valueAsNumber);
    const position = element("output");
    const controls = element("div", { className: "trm-controls", role: "group", ariaLabel: say("Stepper") });
    controls.append(previous, next, slider, position, copier, toggle);
    box.prepend(controls);

    function show(wanted) {
      const isStepping = wanted !== null;
      current = isStepping ? Math.max(0, Math.min(wanted, steps.length - 1)) : null;
      const isLast = current === steps.length - 1;
      // The row before stays in view, so that the reader sees what was rewritten.
      const [from, to] = [steps[Math.max(current - 1, 0)], steps[current]].map((row) => rows.indexOf(row));
      rows.forEach((row, index) => {
        row.hidden = isStepping && (index < from || (index > to && !isLast));
        row.classList.toggle("trm-current", isStepping && index === to);
      });
      box.classList.toggle("trm-stepping", isStepping);
      box.querySelectorAll("tfoot").forEach((ending) => (ending.hidden = isStepping && !isLast));
      for (const control of [previous, next, slider, position]) control.hidden = !isStepping;
      copier.hidden = !isStepping || !steps[current].dataset.program;
      follow(box, isStepping ? numberOf(steps[current]) : null);
      toggle.textContent = isStepping ? say("Full table") : say("Step through");
      if (!isStepping) return;
      previous.ariaDisabled = current === 0;
      next.ariaDisabled = isLast;
      slider.value = current;
      position.value = slider.ariaValueText = say("Step {step} of {last}", { step: numberOf(steps[current]), last: numberOf(steps.at(-1)) });
    }

    box.tabIndex = -1; // a click on the table keeps the arrow keys with it
    box.addEventListener("keydown", (event) => {
      const moves = { ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: Infinity, Escape: null };
      if (current === null || !(event.key in moves) || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      event.stopPropagation(); // some themes turn the page on arrow keys
      show(moves[event.key]);
      if (current === null) toggle.focus();
    });

    // These are for the mouse. From the keyboard, the stepper's button does the same.
    for (const row of steps.filter((step) => step.dataset.program)) {
      row.addEventListener("pointerenter", () => {
        const copyRow = button(say("Copy"), () => copy(programOf(row), copyRow), "trm-copy");
        row.querySelector(".trm-term")?.append(Object.assign(copyRow, { tabIndex: -1, title: say("Copy this row as a whole program") }));
      }, { once: true });
    }
    show(null);
  }

  document.querySelectorAll(".trm-table").forEach(addStepper);
  window.trmdoc = { say, element, button, follow, programOf }; // for trmdoc-practice.js
})();
