// The top of a report: what to choose, what that gives, and how sure it is.
import { provenOf } from '../core/result/summary.ts';
import type { ReportData } from './data.ts';
import { amount, definitions, escapeHtml, idList, note, section } from './html.ts';
import { capitalized, countOf, type Vocabulary } from './vocabulary.ts';
import { excessOf, formatCount, formatPercent, formatShare, objectiveOf } from './words.ts';

/** A choice of up to this many sets is named in the first lines. */
const NAMED_AT_ONCE = 12;

/** "They cover all 12 towns." */
function reach({ summary, demand, isUnvalued, skipped }: ReportData, words: Vocabulary): string {
  const { covered, coverSize, instance } = summary;
  const isListed = summary.readOptions !== undefined && 'universe' in summary.readOptions;
  const which = (isListed && ' that need it') || (skipped?.count && ' that can be covered') || '';
  const elements = countOf(instance.elements, words.element) + which;
  const subject = coverSize === 1 ? 'It covers' : 'They cover';
  if (!covered && summary.rules)
    return `${subject} each of the ${elements} as the rules ask: ${summary.rules.join(', ')}.`;
  if (demand && !covered) {
    const times = demand[0] === demand[1] ? `at least ${demand[0]} times` : 'as often as it must be covered';
    return `${subject} each of the ${elements} ${times}.`;
  }
  if (!covered) return `${subject} ${instance.elements === 1 ? 'the' : 'all'} ${elements}.`;
  const share = formatShare(covered.value, covered.totalValue);
  const part = `${subject} ${formatCount(covered.elements)} of the ${elements}`;
  return isUnvalued ? `${part} (${share}).` : `${part}, with ${share} of the ${words.value}.`;
}

function ofWhole({ summary: { whole } }: ReportData, words: Vocabulary): string {
  if (!whole) return '';
  const elements = countOf(whole.elements, words.element);
  return ` With those that were left out there are ${elements}, and it is ${formatShare(whole.share, 1)} of that whole.`;
}

function question({ summary: { budget, share }, isUnweighted }: ReportData, words: Vocabulary): string {
  if (share !== undefined) return ` The aim was ${Number((100 * share).toPrecision(12))}%.`;
  if (budget === undefined) return '';
  return ` The budget was ${isUnweighted ? countOf(Math.floor(budget), words.set) : amount(budget)}.`;
}

function figures(data: ReportData, words: Vocabulary): string {
  const { summary, totalWeight, isUnweighted, isUnvalued } = data;
  const { weight, covered } = summary;
  const { status } = provenOf(summary);
  const excess = excessOf(objectiveOf(summary));
  const within = excess === undefined ? 'not known' : `<small>at most</small> ${formatPercent(excess)}`;
  const saved = totalWeight && !summary.rules ? `${formatShare(totalWeight - weight, totalWeight)}` : undefined;
  return definitions('figures', {
    [`Total ${words.weight}`]: isUnweighted ? undefined : amount(weight),
    [`${capitalized(isUnvalued ? words.element.many : words.value)} covered`]:
      covered && `${amount(covered.value)} <small>of ${amount(covered.totalValue)}</small>`,
    Radius: summary.radius === undefined ? undefined : amount(summary.radius),
    [`${capitalized(words.value)} × distance`]: summary.distance === undefined ? undefined : amount(summary.distance),
    'Saved against choosing all': saved && `${saved} <small>of ${amount(totalWeight as number)}</small>`,
    'Distance from the best': status === 'optimal' ? '<span class="proven">none</span> <small>proven</small>' : within,
  });
}

export function decision(data: ReportData, words: Vocabulary): string {
  const { summary, chosenSets = [] } = data;
  const { coverSize, instance } = summary;
  const title = summary.rules?.includes('repeat')
    ? `Choose ${countOf(coverSize, words.set)}`
    : `Choose ${formatCount(coverSize)} of ${countOf(instance.sets, words.set)}`;
  const isNamed = coverSize > 0 && coverSize <= NAMED_AT_ONCE && chosenSets.length === coverSize;
  const names = isNamed
    ? `<p class="choice">${idList({ count: coverSize, ids: chosenSets.map(({ id }) => id) })}</p>`
    : '';
  return `<h1>${title}</h1>
${names}
<p>${coverSize > 0 ? reach(data, words) : 'Nothing is covered.'}${ofWhole(data, words)}${question(data, words)}</p>
${figures(data, words)}`;
}

function claim({ summary, isUnweighted, isUnvalued }: ReportData, words: Vocabulary): string {
  const { status, lowerBound, upperBound } = provenOf(summary);
  const { covered, weight } = summary;
  const open =
    summary.highs?.status === 'optimal'
      ? 'HiGHS finds it the best, but no file proves that.'
      : 'It may well be the best, but that is not proven.';
  const { name, reached, bound } = objectiveOf(summary);
  if (name === 'radius' || name === 'distance') {
    const rival =
      name === 'radius' ? 'choice within the budget has a radius' : 'choice that does as well has a total distance';
    if (status === 'optimal') return `Certain: no ${rival} below ${amount(reached)}.`;
    return `No ${rival} below ${amount(bound)}, and this one has ${amount(reached)}. ${open}`;
  }
  if (covered && upperBound !== undefined) {
    const measure = isUnvalued ? words.element.many : words.value;
    if (status === 'optimal') return `Certain: no choice within the budget covers more ${measure}.`;
    const most = `${amount(upperBound)}${isUnvalued ? '' : ' in'} ${measure}`;
    return `No choice within the budget covers more than ${most}, and this one covers ${amount(covered.value)}. ${open}`;
  }
  const rival = 'no choice that does the same job';
  const less = isUnweighted ? `fewer ${words.set.many}` : `a lower total ${words.weight}`;
  if (status === 'optimal') return `Certain: ${rival} has ${less}.`;
  return `${capitalized(rival)} has ${less} than ${amount(lowerBound)}, and this one has ${amount(weight)}. ${open}`;
}

const shellWord = (word: string): string =>
  /^[\w./@%+=:,-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;

export function certainty(data: ReportData, words: Vocabulary, { input, folder }: Paths = {}): string {
  const command = input && folder && ['snc-cover', 'verify', input, folder].map(shellWord).join(' ');
  const offer = 'Anyone can check the choice and this claim, without trusting the solver';
  const check = command
    ? `${note(`${offer}:`)}<pre><code>${escapeHtml(command)}</code></pre>`
    : note(`${offer}: give <code>snc-cover verify</code> the input and this folder.`);
  return section('How sure this is', `<p>${claim(data, words)}</p>`, check);
}

/** Where the input and the result lie, as they were typed. */
export interface Paths {
  readonly input?: string;
  readonly folder?: string;
}
