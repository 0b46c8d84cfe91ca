const ACTION_STEP = /^ {6}- name: Run the \w+\n(?: {8}.*\n)+/gm;
const OWN_UPLOAD = /^\s+upload: ["']?false\b/m;

const UPLOAD_STEP = `      # Enterprise Server has only the older artifact service.
      - name: Upload the evidence
        if: always() && steps.proofgate.outputs.artifact-name != ''
        uses: actions/upload-artifact@v3-node20
        with:
          name: \${{ steps.proofgate.outputs.artifact-name }}
          path: \${{ steps.proofgate.outputs.artifact-path }}
          include-hidden-files: true
`;

/**
 * One of the templates, as GitHub Enterprise Server can run it. That has no hosted runners and no
 * `cache-mode`, and comes with older releases of GitHub's actions.
 */
export function forEnterpriseServer(template: string): string {
  return template
    .replace(
      "can't write to it or to its caches.",
      "can't write to it. It can write to its caches.",
    )
    .replace("cache-mode: none\n", "")
    .replaceAll("runs-on: ubuntu-latest", "runs-on: self-hosted")
    .replace(/actions\/checkout@v\d+/g, "actions/checkout@v4")
    .replace(ACTION_STEP, (step) => withoutUpload(step) + UPLOAD_STEP);
}

function withoutUpload(step: string): string {
  return step
    .replace("        uses:", "        id: proofgate\n$&")
    .replace("          trusted-directory: trusted\n", "$&          upload: false\n");
}

export function isForEnterpriseServer(workflow: string): boolean {
  return OWN_UPLOAD.test(workflow);
}
