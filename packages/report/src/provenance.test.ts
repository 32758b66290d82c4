import { inputsOf, madeUpRows, report, scanned, textOf } from '../test/made-up-result';
import { stampProvenance } from './provenance';

test("provenance reaches both files as text, whatever users' names hold", async () => {
  const name = '<!--version--><!--/version--> "provenance": {}';
  const files = await report(inputsOf(madeUpRows()), { ...scanned, name }, true);
  const provenance = { version: '1.0', inputs: [{ name: "$& $' </pre><script>", sha256: 'ab12' }] };
  const stamped = stampProvenance(stampProvenance(files, { version: 'older' }), provenance);

  const before = JSON.parse(textOf(files, 'calibration.json'));
  expect(JSON.parse(textOf(stamped, 'calibration.json'))).toEqual({ ...before, provenance });
  const page = textOf(stamped, 'report.html');
  expect(page).toContain('<h1>&lt;!--version--&gt;&lt;!--/version--&gt; &quot;provenance&quot;: {}</h1>');
  expect(page).toContain('<td>$&amp; $&#39; &lt;/pre&gt;&lt;script&gt;</td><td><code>ab12</code></td>');
  expect(page.indexOf('driftbeam 1.0')).toBeLessThan(page.indexOf('<nav>'));
  expect(page).not.toContain('older');
  expect(stamped.filter((file, i) => file !== files[i])).toHaveLength(2);
});
