document.documentElement.className = "scripted";
try {
  document.documentElement.dataset.theme = localStorage.getItem("rocqfold-theme") ?? "system";
} catch {
  // Storage is blocked, so the system's theme holds.
}
