// Brings the explorers to life. Each lists its frames, a picture file and its key numbers for
// every setting, with the last control changing fastest. A picture loads when it is first wanted.
"use strict";

(() => {
  function position(control) {
    const inputs = [...control.querySelectorAll("input")];
    if (inputs[0].type === "range") {
      return { at: inputs[0].valueAsNumber, of: Number(inputs[0].max) + 1 };
    }
    return { at: inputs.findIndex((input) => input.checked), of: inputs.length };
  }

  function frameNumber(positions) {
    return positions.reduce((number, { at, of }) => number * of + at, 0);
  }

  function nameValue(slider) {
    const text = JSON.parse(slider.dataset.texts)[slider.value];
    slider.setAttribute("aria-valuetext", text);
    slider.nextElementSibling.textContent = text;
  }

  function keyNumber([name, value]) {
    const item = document.createElement("span");
    item.append(`${name}: `, Object.assign(document.createElement("b"), { textContent: value }));
    return [item, " "];
  }

  function start(explorer) {
    const frames = JSON.parse(explorer.dataset.frames);
    const controls = [...explorer.querySelectorAll(".control")];
    const sliders = explorer.querySelectorAll("input[type=range]");
    const picture = explorer.querySelector("img");
    const readOut = explorer.querySelector(".read-out");
    const address = (number) => new URL(frames[number][0], picture.src).href;

    function fetchNeighbours() {
      const positions = controls.map(position);
      positions.forEach(({ at, of }, i) => {
        for (const next of [at - 1, at + 1].filter((n) => n >= 0 && n < of)) {
          const moved = positions.map((other, j) => (j === i ? { at: next, of } : other));
          new Image().src = address(frameNumber(moved));
        }
      });
    }

    function update() {
      const number = frameNumber(controls.map(position));
      sliders.forEach(nameValue);
      picture.src = address(number);
      readOut.replaceChildren(...frames[number][1].flatMap(keyNumber));
      fetchNeighbours();
    }

    sliders.forEach(nameValue);
    explorer.querySelectorAll("input").forEach((input) => (input.disabled = false));
    explorer.addEventListener("input", update);
    explorer.addEventListener("submit", (event) => event.preventDefault());
    explorer.addEventListener("focusin", fetchNeighbours, { once: true });
    // The theme turns the page on an arrow key.
    explorer.addEventListener("keydown", (event) => {
      if (event.key.startsWith("Arrow")) event.stopPropagation();
    });
  }

  document.addEventListener("DOMContentLoaded", () => {
    document.querySelectorAll(".explorer").forEach(start);
  });
})();
