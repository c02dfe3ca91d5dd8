// Makes a still map come alive: its dots get names, it zooms, and it replays. The data is from atlas.py.

const WIDTH = 1400, HEIGHT = 1050, MOST_ZOOM = 12;
const NEAR = 22; // Pixels within which a pointer picks a dot.
const STEP_MS = 650;

function element(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function button(parent, text, label, onclick) {
  return element(parent, "button", { type: "button", textContent: text, ariaLabel: label, onclick });
}

class LiveMap {
  constructor(stage) {
    this.stage = stage;
    this.svg = stage.querySelector("svg");
    this.data = JSON.parse(stage.querySelector("script").textContent);
    this.dots = Object.entries(this.data.layers).flatMap(([kind, rows]) =>
      rows.map(([x, y, step, call, note, address]) => ({ kind, x, y, step, call, note, address })));
    this.view = { x: 0, y: 0, zoom: 1 };
    this.step = null; // The whole contest.
    this.fresh = document.createElementNS(this.svg.namespaceURI, "path");
    this.fresh.setAttribute("class", "fresh");
    this.svg.insertBefore(this.fresh, this.svg.querySelector(".home-ring"));
    this.tip = element(stage, "div", { className: "tip", hidden: true });
    this.bar = Object.assign(document.createElement("div"), { className: "controls" });
    stage.after(this.bar);
    if (this.data.steps.length > 1) this.addReplay();
    this.addZoom();
    this.addPointer();
  }

  shown() {
    const addsUp = this.step !== null && !this.data.hops.length;
    return addsUp ? this.dots.filter((dot) => dot.step <= this.step) : this.dots;
  }

  draw() {
    const { x, y, zoom } = this.view, dots = this.shown(), arm = 9 / zoom;
    const path = (css, shapes) => this.svg.querySelector(css)?.setAttribute("d", shapes.join(""));
    const ray = (dot) => `M${this.data.origin} ${dot.x} ${dot.y}`;
    this.svg.setAttribute("viewBox", `${x} ${y} ${WIDTH / zoom} ${HEIGHT / zoom}`);
    this.svg.style.setProperty("--zoom", zoom);
    this.stage.classList.toggle("zoomed", zoom > 1);
    this.stage.classList.toggle("replaying", this.step !== null);
    for (const kind in this.data.layers) {
      const shape = kind === "crosses" ? `m${-arm} ${-arm} ${2 * arm} ${2 * arm}m0 ${-2 * arm} ${-2 * arm} ${2 * arm}` : "h0";
      path(`path.${kind}`, dots.filter((dot) => dot.kind === kind).map((dot) => `M${dot.x} ${dot.y}${shape}`));
    }
    const worked = dots.filter((dot) => dot.kind === "dots");
    path(".rays", worked.map(ray));
    path(".fresh", this.svg.querySelector(".rays")
      ? worked.filter((dot) => dot.step === this.step).map(ray)
      : this.data.hops.filter((hop) => hop[0] === this.step).map((hop) => `M${hop.slice(1)}`));
    this.tip.hidden = true;
  }

  // The map's own coordinates under a pointer.
  at({ clientX, clientY }) {
    return new DOMPoint(clientX, clientY).matrixTransform(this.svg.getScreenCTM().inverse());
  }

  moveTo(x, y, zoom = this.view.zoom) {
    const within = (value, size) => Math.min(Math.max(value, 0), size - size / zoom);
    this.view = { x: within(x, WIDTH), y: within(y, HEIGHT), zoom };
    this.draw();
  }

  // The point `about` stays where it is on the screen.
  zoomBy(factor, about) {
    const { x, y, zoom } = this.view, next = Math.min(Math.max(zoom * factor, 1), MOST_ZOOM);
    about ??= zoom === 1
      ? { x: this.data.origin[0], y: this.data.origin[1] }
      : { x: x + WIDTH / zoom / 2, y: y + HEIGHT / zoom / 2 };
    this.moveTo(about.x - (about.x - x) * zoom / next, about.y - (about.y - y) * zoom / next, next);
  }

  addZoom() {
    const box = element(this.bar, "div", { className: "zoom" });
    button(box, "+", this.data.words.in, () => this.zoomBy(2));
    button(box, "−", this.data.words.out, () => this.zoomBy(1 / 2));
    box.onkeydown = (event) => {
      const way = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
      const { x, y, zoom } = this.view;
      if (!way || zoom === 1) return;
      event.preventDefault();
      this.moveTo(x + way[0] * 150 / zoom, y + way[1] * 150 / zoom);
    };
    this.svg.ondblclick = (event) => this.zoomBy(2, this.at(event));
    // A plain wheel still scrolls the page. A touchpad's pinch comes as Ctrl and wheel.
    this.svg.addEventListener("wheel", (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.zoomBy(Math.exp(-Math.max(-50, Math.min(50, event.deltaY)) / 100), this.at(event));
    }, { passive: false });
  }

  addPointer() {
    const down = new Map();
    const apart = (one, other) => Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY);
    let start;
    this.svg.onpointerdown = (event) => {
      down.set(event.pointerId, (start = event));
      this.svg.setPointerCapture(event.pointerId);
    };
    this.svg.onpointermove = (event) => {
      const last = down.get(event.pointerId);
      if (!last) return this.name(event);
      const other = [...down.values()].find((pointer) => pointer !== last);
      down.set(event.pointerId, event);
      if (other) return this.zoomBy(apart(event, other) / (apart(last, other) || 1), this.at(other));
      const from = this.at(last), to = this.at(event);
      if (this.view.zoom > 1) this.moveTo(this.view.x + from.x - to.x, this.view.y + from.y - to.y);
    };
    this.svg.onpointercancel = (event) => down.delete(event.pointerId);
    this.svg.onpointerup = (event) => {
      if (!down.delete(event.pointerId) || apart(event, start) > 6) return;
      // A finger first gets the name, whose link it can then tap.
      const dot = this.name(event);
      if (dot?.address && event.pointerType === "mouse" && event.button === 0) location.assign(dot.address);
    };
    this.stage.onpointerleave = (event) => { if (event.pointerType === "mouse") this.tip.hidden = true; };
  }

  // Names the dot under the pointer, and any others on the same spot.
  name(event) {
    const { x, y } = this.at(event), scale = this.svg.getScreenCTM().a;
    const away = (dot) => Math.hypot(dot.x - x, dot.y - y) * scale;
    const reach = event.pointerType === "mouse" ? NEAR / 2 : NEAR;
    const near = this.shown().filter((dot) => away(dot) < reach).sort((one, other) => away(one) - away(other));
    const [dot] = near;
    this.tip.hidden = !dot;
    this.svg.classList.toggle("pointing", Boolean(dot?.address));
    if (!dot) return null;
    this.tip.replaceChildren();
    for (const { call, note, address } of near.filter((one) => one.x === dot.x && one.y === dot.y).slice(0, 5)) {
      const line = element(this.tip, address ? "a" : "span", address ? { href: address } : {});
      element(line, "b", { textContent: call });
      line.append(` ${note}`);
    }
    const left = (dot.x - this.view.x) * scale, top = (dot.y - this.view.y) * scale;
    const { offsetWidth: width, offsetHeight: height } = this.tip;
    this.tip.style.left = `${Math.max(4, Math.min(left - width / 2, this.stage.clientWidth - width - 4))}px`;
    this.tip.style.top = `${top > height + 12 ? top - height - 7 : top + 7}px`;
    return dot;
  }

  addReplay() {
    const { steps, notes, words } = this.data, bar = this.bar;
    let timer = null;
    const show = () => {
      this.step = slider.valueAsNumber < steps.length ? slider.valueAsNumber : null;
      this.draw();
      const note = notes[this.step] ?? `${words.so_far} ${this.shown().filter((dot) => dot.kind !== "crosses").length}`;
      slider.ariaValueText = now.textContent = this.step === null ? words.whole : `${steps[this.step]} · ${note}`;
    };
    const stop = () => {
      clearInterval(timer);
      timer = null;
      play.textContent = `▶ ${words.play}`;
    };
    const advance = () => {
      slider.value = (slider.valueAsNumber + 1) % (steps.length + 1);
      show();
      if (this.step === null) stop();
    };
    const play = button(bar, "", null, () => {
      if (timer) return stop();
      play.textContent = `❚❚ ${words.pause}`;
      timer = setInterval(advance, STEP_MS);
      advance();
    });
    const slider = element(bar, "input", { type: "range", max: steps.length, value: steps.length, ariaLabel: words.time });
    const now = element(bar, "span");
    slider.oninput = () => { stop(); show(); };
    stop();
    show();
  }
}

for (const stage of document.querySelectorAll(".atlas .stage")) new LiveMap(stage);
