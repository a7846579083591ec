// Marking loses nobody: a valid code is found in whatever form it comes.
import { strToU8, Zip, ZipPassThrough, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { submissionsOf, unpacked } from '../../src/api/homework/collect.ts';
import { handInCode } from '../../src/document/hand-in.ts';

const handIn = (student) => ({
  handIn: 'week3',
  title: 'Week 3',
  student,
  at: '2026-01-01T00:00:00.000Z',
  answers: [{ nets: ['n4', 'n7', `${student}?>>`] }, { option: 'rex' }],
});
const codeOf = (student) => handInCode(handIn(student));
const found = (content, name = 'file') =>
  submissionsOf(unpacked(name, typeof content === 'string' ? strToU8(content) : content)).map(
    (each) => each.handIn?.student ?? each.reason,
  );
const wrapped = (code, by, width = 40) => code.replace(new RegExp(`.{${width}}`, 'g'), (line) => line + by);
const escaped = (code, by) => code.replace(/[=/+:.]/g, (sign) => by(sign.charCodeAt(0), sign));
const NAMES = { '=': 'equals', '/': 'sol', '+': 'plus', ':': 'colon', '.': 'period' };
const docx = (code) =>
  zipSync({
    '[Content_Types].xml': strToU8('<Types/>'),
    'word/styles.xml': strToU8('<w:styles/>'),
    'word/document.xml': strToU8(
      `<w:p><w:r><w:t>${wrapped(code, '</w:t></w:r><w:r><w:t xml:space="preserve">')}</w:t></w:r></w:p>`,
    ),
  });

const FORMS = {
  capitalised: (code) => `X${code.slice(1).replace(':v', ': V')}`,
  'named entities': (code) => escaped(code, (_, sign) => `&${NAMES[sign]};`),
  'long numbered entities': (code) => escaped(code, (sign) => `&#x00${sign.toString(16)};`),
  'entities of entities': (code) => `&lt;p&gt;${wrapped(code, '&lt;br&gt;').replaceAll('+', '&amp;#43;')}&lt;/p&gt;`,
  'an attribute': (code) => `<input value="${code}">`,
  JSON: (code) =>
    JSON.stringify([{ body: `<p>${wrapped(code, '\n')}</p>` }])
      .replaceAll('/', '\\/')
      .replaceAll('<', '\\u003c'),
  'an address': (code) => `answer=${encodeURIComponent(code)}&more=1`,
  Markdown: (code) => `**${code.replace(/[+.]/g, '\\$&')}**`,
  'a quoted mail': (code) => `> > ${wrapped(code, '\r\n> > ')}`,
  'quoted-printable': (code) =>
    `Content-Transfer-Encoding: quoted-printable\n\n${wrapped(code.replace('=', '=3D'), '=\n')}`,
  'a mail of two parts': (code) =>
    `Content-Transfer-Encoding: 7bit\n\n${code}\n--part\nContent-Transfer-Encoding: base64\nContent-Type: text/html\n\n${wrapped(btoa(`<p>${code}</p>`), '\n')}\n--part--`,
  RTF: (code) => `{\\rtf1\\ansi{\\fonttbl\\f0 Menlo;}\\f0\\fs24 \\cf0 ${wrapped(code, '}{\\line\n')}\\par}`,
  '.docx': docx,
  '.docx in nested zips': (code) => zipSync({ 'student.zip': zipSync({ 'answer.docx': docx(code) }) }),
};

test.each(Object.keys(FORMS))('a code is read from %s', (form) => {
  const students = Array.from({ length: 12 }, (_, at) => `S${at}`);
  expect(students.map((student) => found(FORMS[form](codeOf(student))))).toEqual(students.map((student) => [student]));
});

test('angle brackets in other cells of a table hide no row', () => {
  const cells = ['<1 hour', '<an hour', '1-2 hours', '>2 hours'];
  expect(found(cells.map((cell, at) => `S${at},${cell},${codeOf(`S${at}`)}`).join('\n'))).toEqual([
    'S0',
    'S1',
    'S2',
    'S3',
  ]);
});

test('entries of one name are all read', () => {
  const chunks = [];
  const zip = new Zip((_, chunk) => chunks.push(chunk));
  for (const student of ['A', 'B', 'C']) {
    const entry = new ZipPassThrough('answer.txt');
    zip.add(entry);
    entry.push(strToU8(codeOf(student)), true);
  }
  zip.end();
  expect(found(Buffer.concat(chunks))).toEqual(['A', 'B', 'C']);
});

test('what cannot be read is named as the cause', () => {
  expect(found('%PDF-1.4 …')).toEqual([expect.stringMatching(/It is a PDF/)]);
  expect(found(docx('no code'))).toEqual(['It holds no hand-in.']);
  expect(found(`${codeOf('A').slice(0, -20)},${codeOf('B')}`)).toEqual([expect.stringMatching(/cut off/), 'B']);
});
