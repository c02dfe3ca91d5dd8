// Not every browser unfolds the part of a page that a link leads into.
function unfold() {
  const target = document.getElementById(location.hash.slice(1)), folded = target?.closest("details:not([open])");
  if (!folded) return;
  folded.open = true;
  target.scrollIntoView();
}
addEventListener("hashchange", unfold);
unfold();
