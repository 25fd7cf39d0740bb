// Only `--serve` adds this to a page. It reloads the page after each build, and shows the messages.
{
  const PAUSE = 200;
  /** A build that takes no longer than this is not announced. */
  const QUICK_BUILD = 400;
  let busyAnswers = 0;
  const ownBuild = document.currentScript?.dataset.build;
  const box = Object.assign(document.createElement("pre"), {
    id: "ui-messages",
    hidden: true,
    role: "status",
  });
  box.title = "Click to close";
  box.style.cssText = `position: fixed; inset: auto 0 0; z-index: 9; max-height: 30vh; margin: 0; padding: 0.6rem 1rem;
    overflow: auto; color: #fff; font-size: 0.8rem; white-space: pre-wrap`;
  box.addEventListener("click", () => box.toggleAttribute("hidden", getSelection()?.isCollapsed));
  document.body.append(box);

  const ask = async () => {
    // The server may be starting again.
    const answer = await fetch("/.rocqfold-status").catch(() => undefined);
    /** @type {{build: string, messages: string[], isBuilding: boolean} | undefined} */
    const status = await answer?.json().catch(() => undefined);
    if (status && status.build !== ownBuild) return location.reload();
    busyAnswers = status?.isBuilding ? busyAnswers + 1 : 0;
    const isSlow = busyAnswers > QUICK_BUILD / PAUSE;
    const messages = status?.messages ?? ["The server has stopped."];
    const text = (isSlow ? ["Building…", ...messages] : messages).join("\n");
    box.style.background = isSlow ? "#1a3a66" : "#4a1d10";
    if (text !== box.textContent) Object.assign(box, { textContent: text, hidden: text === "" });
    setTimeout(ask, status ? PAUSE : 5 * PAUSE);
  };
  ask();
}
