import { inputsOf, madeUpRows, report, scanned, textOf } from '../test/made-up-result';
import { stampProvenance } from './provenance';

test("provenance reaches both files as text, whatever users' names hold", async () => {
  const name = '<pre id="provenance"></pre> "provenance": {}';
  const files = await report(inputsOf(madeUpRows()), { ...scanned, name }, true);
  const provenance = { version: '1.0', file: "$& $' </pre><script>" };
  const stamped = stampProvenance(stampProvenance(files, { version: 'older' }), provenance);

  const before = JSON.parse(textOf(files, 'calibration.json'));
  expect(JSON.parse(textOf(stamped, 'calibration.json'))).toEqual({ ...before, provenance });
  const [head, tail] = textOf(stamped, 'report.html').split('<pre id="provenance">');
  expect(textOf(files, 'report.html').startsWith(head)).toBe(true);
  expect(tail).toContain('$&amp; $&#39; &lt;/pre&gt;&lt;script&gt;');
  expect(tail).not.toContain('older');
  expect(stamped.filter((file, i) => file !== files[i])).toHaveLength(2);
});
