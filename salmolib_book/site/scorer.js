// Ranks search results: what explains a word comes before the Python that is named after it.
var Scorer = {
  objNameMatch: 11,
  objPartialMatch: 6,
  objPrio: {},
  objPrioDefault: 0,
  title: 15,
  partialTitle: 7,
  term: 5,
  partialTerm: 2,
  score: ([page, , , , score]) => {
    if (page.includes("/library/")) return score / 100;
    return /\/(primer\/|glossary)/.test(page) ? score + 20 : score;
  },
};
