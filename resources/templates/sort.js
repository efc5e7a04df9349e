for (const header of document.querySelectorAll(".sortable th")) {
  header.addEventListener("click", () => {
    const body = header.closest("table").tBodies[0];
    const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    const compare = (first, second) => {
      const [a, b] = [first, second].map(row => row.cells[header.cellIndex]);
      if (a.dataset.key && b.dataset.key) return sign * (a.dataset.key - b.dataset.key);
      // A missing figure comes last either way.
      if (a.dataset.key || b.dataset.key) return a.dataset.key ? -1 : 1;
      return sign * a.textContent.localeCompare(b.textContent, document.documentElement.lang);
    };
    for (const other of header.parentNode.cells) other.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    body.append(...[...body.rows].sort(compare));
  });
}
