// Small comforts. Every page works without them.
"use strict";

// A drop zone takes dropped files, and sends them at once.
for (const form of document.querySelectorAll("[data-drop]")) {
  const input = form.querySelector("[type=file]");
  form.addEventListener("dragover", (event) => {
    event.preventDefault();
    form.classList.add("over");
  });
  form.addEventListener("dragleave", () => form.classList.remove("over"));
  form.addEventListener("drop", (event) => {
    event.preventDefault();
    form.classList.remove("over");
    if (event.dataTransfer.files.length) {
      input.files = event.dataTransfer.files;
      form.requestSubmit();
    }
  });
}

// In a menu that scrolls sideways, the current page is brought into sight.
for (const link of document.querySelectorAll(":is(.tabs, .chips) > [aria-current]")) {
  const menu = link.parentElement;
  const left = link.getBoundingClientRect().left - menu.getBoundingClientRect().left;
  menu.scrollLeft = left - (menu.clientWidth - link.offsetWidth) / 2;
}

// While #live is marked as pending, it is fetched again: at first at once, then ever more slowly.
async function follow(wait) {
  const live = document.querySelector("#live[data-pending]");
  if (!live) return;
  await new Promise((resolve) => setTimeout(resolve, wait));
  try {
    const html = await (await fetch(location.href)).text();
    const fresh = new DOMParser().parseFromString(html, "text/html").getElementById("live");
    if (fresh && !fresh.isEqualNode(live)) live.replaceWith(fresh);
    if (fresh && !fresh.hasAttribute("data-pending") && location.hash) {
      document.getElementById(location.hash.slice(1))?.scrollIntoView();
    }
  } catch {
    // The network may be back for the next try.
  }
  follow(Math.min(wait * 1.25, 15000));
}
follow(300);
