// A strict Content Security Policy refuses styles in markup, and reports them as soon as they are parsed. It does let
// a script set them. flintframe escapes every name and value, so the only tags and quotes here are its own.

/** Shows the result of `toHTML` or `explainSVG` in an element. */
export function showMarkup(element, markup) {
  element.innerHTML = markup.replace(/<style>.*?<\/style>/g, "").replaceAll(' style="', ' data-style="');
  for (const styled of element.querySelectorAll("[data-style]")) styled.style.cssText = styled.dataset.style;
}
