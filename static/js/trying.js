// The site keeps no tried file, so the page does: it can then be tried again, or sent, without choosing it again.
"use strict";

const form = document.getElementById("try");

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const button = form.querySelector("button");
  button.disabled = true;
  try {
    const html = await (await fetch(form.action, { method: "POST", body: new FormData(form) })).text();
    const outcome = new DOMParser().parseFromString(html, "text/html").getElementById("outcome");
    if (!outcome) throw new Error("Refused before it was read");
    document.getElementById("outcome").replaceWith(outcome);
    outcome.focus({ preventScroll: true });
    scrollTo(0, 0);
  } catch {
    form.submit(); // The browser then shows what went wrong.
  }
  button.disabled = false;
});

document.addEventListener("click", (event) => {
  const link = event.target.closest("[data-send]");
  if (!link || !form.elements.files.files.length) return;
  event.preventDefault();
  form.action = link.dataset.send;
  form.submit();
  form.removeAttribute("action"); // After "Back", the form must only try again.
});
