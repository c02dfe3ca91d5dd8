// The page for typing a log. The QSOs are lines of text, as in the plain form; the engine gives every figure.
"use strict";

{
  const byId = (id) => document.getElementById(id);
  const [paper, editor, preview, text] = ["paper", "qso", "preview", "id_qsos"].map(byId);
  const box = editor.elements;
  const columns = [...editor.querySelectorAll("[data-column]")].map((input) => input.name);
  const typed = ["time", "call", ...columns];
  const station = [...paper.elements].filter((field) => field.name && field !== text);
  const valuesOf = (fields) => Object.fromEntries(fields.map((field) => [field.name, field.value]));
  const isTime = (time) => /^([01]?\d|2[0-3])[:.]?[0-5]\d$/.test(time);

  let qsos = [];
  let editing = null; // The index of the QSO in the boxes, or null for a new one.
  let figures = { lines: {} };
  let timer, request, unsaved;

  function parse(lines) {
    let mode = box.mode.value;
    return lines.toUpperCase().split("\n").filter((line) => line.trim()).map((line) => {
      const words = line.trim().split(/[\s;]+/).map((word) => (word === "-" ? "" : word));
      const date = /^\d{4}-\d\d-\d\d$/.test(words[0]) ? words.shift() : "";
      const [time = "", call = ""] = words.splice(0, 2);
      if (paper.dataset.modes.split(" ").includes(words[0])) mode = words.shift();
      return { date, time, call, mode, ...Object.fromEntries(columns.map((name, at) => [name, words[at] ?? ""])) };
    });
  }

  function asLine(qso) {
    const [time, call, ...rest] = typed.map((name) => qso[name] || "-");
    return [qso.date, time, call, qso.mode, ...rest].join(" ").trim();
  }

  function inBoxes() {
    const names = ["date", "mode", ...typed];
    return Object.fromEntries(names.map((name) => [name, box[name].value.toUpperCase().replace(/[\s;]/g, "")]));
  }

  function fill(qso) {
    for (const [name, value] of Object.entries(qso)) {
      const field = box[name];
      // A log that came as a file can have a day or a mode that the contest lacks.
      if (field?.options && ![...field.options].some((option) => option.value === value)) field.add(new Option(value));
      if (field) field.value = value;
    }
  }

  function startNext() {
    editing = null;
    const last = qsos.at(-1);
    const serial = Math.max(0, ...qsos.map((qso) => parseInt(qso.sent_serial, 10) || 0)) + 1;
    fill(Object.fromEntries(typed.map((name) => [name, ""])));
    if (last) fill({ date: last.date, mode: last.mode, sent_report: last.sent_report });
    fill({ sent_serial: String(serial).padStart(3, "0") });
  }

  function add() {
    const qso = inBoxes();
    const lacking = !isTime(qso.time) ? box.time : !qso.call && box.call;
    if (lacking) {
      lacking.focus();
      say(preview.dataset.needed, true);
      return false;
    }
    qsos[editing ?? qsos.length] = qso;
    startNext();
    changed();
    box.time.focus();
    return true;
  }

  // The draft

  function save() {
    text.value = qsos.map(asLine).join("\n");
    try {
      localStorage.setItem(paper.dataset.draft, JSON.stringify({ station: valuesOf(station), qsos, editing, boxes: inBoxes() }));
    } catch {
      unsaved = true;
    }
  }

  function restore() {
    try {
      const draft = JSON.parse(localStorage.getItem(paper.dataset.draft));
      for (const field of station) field.value = draft.station[field.name] ?? field.value;
      ({ qsos, editing } = draft);
      fill(draft.boxes);
      return true;
    } catch {
      return false;
    }
  }

  // The figures

  function say(message, warning) {
    preview.textContent = message;
    preview.classList.toggle("warning", Boolean(warning));
  }

  async function askEngine() {
    const open = inBoxes();
    const at = editing ?? qsos.length;
    const all = [...qsos];
    if (open.call) all[at] = { ...open, time: isTime(open.time) ? open.time : qsos.at(-1)?.time || box.time.placeholder };
    request = new AbortController();
    try {
      const body = new URLSearchParams({ ...valuesOf(station), qsos: all.map(asLine).join("\n") });
      figures = await (await fetch(paper.dataset.figures, { method: "POST", body, signal: request.signal })).json();
    } catch (error) {
      if (error.name !== "AbortError") say(preview.dataset.offline, true);
      return;
    }
    draw();
    const line = (open.call && figures.lines[at + 1]) || {};
    if (line.dupe) say(line.problem, true);
    else if (line.km) say(`${line.km} km`);
    else if (all.length && !["call", "locator", "band"].every((name) => paper.elements[name].value)) say(preview.dataset.station);
    else say(unsaved ? preview.dataset.unsaved : "", unsaved);
  }

  function draw() {
    const list = byId("rows");
    while (list.children.length > qsos.length) list.firstElementChild.remove();
    while (list.children.length < qsos.length) list.prepend(byId("row").content.firstElementChild.cloneNode(true));
    // Rows are kept and not made again, so that one with the focus keeps it.
    [...list.children].reverse().forEach((row, at) => {
      const qso = qsos[at];
      const line = figures.lines[at + 1] ?? {};
      const named = [...(box.date.options ?? [])].find((option) => option.value === line.date);
      const day = (box.date.options && line.date && (named?.text ?? line.date)) || "";
      const parts = {
        number: at + 1,
        call: qso.call,
        values: [day, qso.time, qso.mode, ...columns.map((name) => qso[name] || "–")].join(" "),
        km: line.km ? `${line.km} km` : "",
        problem: line.problem ?? "",
      };
      for (const [name, value] of Object.entries(parts)) row.querySelector(`.${name}`).textContent = value;
      row.dataset.at = at;
      row.classList.toggle("editing", at === editing);
    });
    byId("list").hidden = !qsos.length;
    byId("score").textContent = figures.score ?? "–";
    byId("add").textContent = byId("add").dataset[editing === null ? "add" : "save"];
  }

  function refresh() {
    draw();
    request?.abort();
    clearTimeout(timer);
    timer = setTimeout(askEngine, 150);
  }

  function changed() {
    save();
    refresh();
  }

  // Keys and buttons

  editor.addEventListener("keydown", (event) => {
    const { key, target } = event;
    if (key === "Escape") {
      startNext();
      changed();
      box.time.focus();
    } else if ((key === "Enter" || key === " ") && typed.includes(target.name) && !event.isComposing) {
      event.preventDefault();
      const next = typed.slice(typed.indexOf(target.name) + 1).find((name) => name !== "sent_serial" || !box[name].value);
      if (next) {
        box[next].focus();
        box[next].select();
      } else if (key === "Enter") add();
    }
  });
  editor.addEventListener("submit", (event) => {
    event.preventDefault();
    add();
  });
  editor.addEventListener("input", changed);
  paper.addEventListener("input", changed);

  // Enter in the last of the station's boxes leads on to the QSOs, and sends nothing.
  paper.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.target.tagName !== "INPUT") return;
    event.preventDefault();
    (station[station.indexOf(event.target) + 1] ?? box.time).focus();
  });

  // A QSO that is still in the boxes is not left behind.
  const settle = () => !box.call.value || add();
  paper.addEventListener("submit", (event) => {
    if (settle()) save();
    else event.preventDefault();
  });

  byId("rows").addEventListener("click", ({ target }) => {
    const at = Number(target.closest("li")?.dataset.at);
    if (target.dataset.do === "edit" && settle()) {
      editing = at;
      fill(qsos[at]);
      box.time.focus();
    } else if (target.dataset.do === "delete" && confirm(target.dataset.confirm)) {
      qsos.splice(at, 1);
      figures = { lines: {} };
      if (editing === at || !box.call.value) startNext();
      else if (editing > at) editing -= 1;
    } else return;
    changed();
  });

  byId("restart").addEventListener("click", ({ target }) => {
    if (!confirm(target.dataset.confirm)) return;
    localStorage.removeItem(paper.dataset.draft);
    location.assign(location.pathname);
  });

  // Another tab has typed on.
  addEventListener("storage", (event) => event.key === paper.dataset.draft && restore() && refresh());

  byId("plain").hidden = true;
  text.required = false;
  for (const element of document.querySelectorAll("[data-scripted]")) element.hidden = false;
  if ("posted" in paper.dataset || !restore()) {
    qsos = parse(text.value);
    startNext();
  }
  refresh();
}
