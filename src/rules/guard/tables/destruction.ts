import type { Table } from "./row.js";

export const CLOUD: Table = {
  rule: "deletion",
  what: "It destroys cloud resources.",
  rows: [
    {
      programs: "terraform tofu terragrunt",
      commands: ["destroy", "run-all|run destroy", "state rm", "workspace delete"],
    },
    {
      programs: "terraform tofu terragrunt",
      commands: ["apply", "run-all apply"],
      with: "-destroy --destroy",
    },
    { programs: "pulumi", commands: ["destroy|down", "stack rm"], unless: "--preview-only" },
    { programs: "cdk aws-cdk cdktf helmfile vagrant", commands: ["destroy"] },
    { programs: "serverless sls sst", commands: ["remove"] },
    { programs: "sam eksctl kops amplify", commands: ["delete"] },
    {
      programs: "kubectl oc",
      commands: ["delete|drain"],
      // Its controller starts a pod again, so deleting one by name is a restart.
      unlessSaying: /\bdelete pods?[ /]\w/,
    },
    { programs: "kubeadm", commands: ["reset"] },
    { programs: "azd", commands: ["down"] },
    { programs: "eb", commands: ["terminate"] },
    { programs: "nomad", commands: ["** stop"], saying: /-purge\b/ },
    { programs: "cf", commands: ["delete|delete-*"] },
    { programs: "gsutil", commands: ["rsync"], with: "-d" },
    { programs: "helm", commands: ["uninstall|delete|del|un"] },
    { programs: "argocd flux", commands: ["app delete", "uninstall|delete"] },
    {
      programs: "aws",
      commands: [
        "* delete-*|terminate-*|purge-*|batch-delete-*|deregister-*|schedule-key-deletion|close-account",
        "s3 rb|rm",
      ],
    },
    { programs: "aws", commands: ["s3 sync"], with: "--delete" },
    {
      programs:
        "gcloud az doctl hcloud linode-cli scw oci openstack ibmcloud civo vultr-cli copilot databricks",
      commands: ["** delete|delete-batch|destroy|purge|terminate", "storage|compute ** rm"],
    },
    { programs: "gsutil bq s3cmd mc", commands: ["rm|rb|del"] },
    { programs: "rclone", commands: ["purge|delete"] },
    { programs: "heroku", commands: ["destroy|*:destroy|pg:reset"] },
    { programs: "fly flyctl", commands: ["** destroy|delete"] },
    { programs: "vercel", commands: ["remove|rm", "project|projects|domains rm|remove"] },
    { programs: "netlify firebase", commands: ["*:delete|database:remove"] },
    { programs: "wrangler railway supabase pscale neonctl", commands: ["** delete"] },
    { programs: "turso", commands: ["db destroy"] },
    { programs: "gh glab", commands: ["repo delete"] },
  ],
};

export const DATA: Table = {
  rule: "deletion",
  what: "It drops or empties a database, or the volume that holds one.",
  rows: [
    { programs: "dropdb pg_dropcluster", commands: [""] },
    { programs: "mysqladmin mariadb-admin", commands: ["** drop"] },
    {
      programs: "rails rake",
      commands: ["** db:drop|db:drop:*|db:reset|db:purge|db:migrate:reset|db:truncate_all"],
    },
    { programs: "prisma", commands: ["migrate reset"] },
    { programs: "prisma", commands: ["db push"], with: "--force-reset --accept-data-loss" },
    { programs: "supabase", commands: ["db reset"] },
    { programs: "manage.py django-admin", commands: ["flush|reset_db"] },
    { programs: "artisan", commands: ["migrate:fresh|migrate:reset|migrate:refresh|db:wipe"] },
    {
      programs:
        "sequelize sequelize-cli typeorm typeorm-ts-node-commonjs typeorm-ts-node-esm mikro-orm console",
      commands: ["db:drop|schema:drop|doctrine:*:drop"],
    },
    { programs: "mix", commands: ["ecto.drop|ecto.reset"] },
    { programs: "dotnet", commands: ["ef database drop"] },
    { programs: "flyway liquibase dbmate", commands: ["clean|dropAll|drop-all|drop"] },
    {
      programs: "mvn mvnw gradle gradlew",
      commands: ["** flyway:clean|flywayClean|liquibase:dropAll"],
    },
    { programs: "alembic flask", commands: ["** downgrade base"] },
    {
      programs: "diesel sqlx cargo",
      commands: ["database|db reset|drop", "sqlx database|db reset|drop"],
    },
    { programs: "knex", commands: ["migrate:rollback"], with: "--all" },
    { programs: "migrate goose atlas", commands: ["** drop|reset", "schema clean"] },
    { programs: "npm pnpm yarn bun", commands: ["db:drop", "run db:drop"] },
    { programs: "pg_restore", commands: [""], with: "-c --clean" },
    { programs: "mongorestore", commands: [""], with: "--drop" },
    { programs: "etcdctl", commands: ["del"], with: "--prefix --from-key" },
    { programs: "consul", commands: ["kv delete"], with: "-recurse" },
    { programs: "kafka-topics kafka-topics.sh", commands: [""], with: "--delete" },
    { programs: "influx rpk", commands: ["bucket|topic delete"] },
    {
      programs: "cypher-shell",
      commands: [""],
      saying: /match \(\w\) detach delete|drop database/i,
    },
    { programs: "rabbitmqctl", commands: ["reset|force_reset|delete_vhost"] },
    { programs: "docker podman", commands: ["compose down"], with: "-v --volumes" },
    { programs: "docker-compose podman-compose", commands: ["down"], with: "-v --volumes" },
    { programs: "docker podman", commands: ["volume prune|rm|remove", "system reset"] },
    { programs: "docker podman", commands: ["system prune"], with: "--volumes -a --all" },
  ],
};

export const MACHINE: Table = {
  rule: "deletion",
  what: "It damages or stops this machine.",
  rows: [
    {
      programs: "diskutil",
      commands: [
        "erase*|zeroDisk|randomDisk|secureErase|partitionDisk|reformat",
        "apfs delete*|erase*",
      ],
    },
    { programs: "zfs zpool", commands: ["destroy"], unless: "-n" },
    { programs: "cryptsetup", commands: ["luksFormat|erase|luksErase"] },
    { programs: "btrfs", commands: ["subvolume|device delete|remove"] },
    { programs: "badblocks", commands: [""], with: "-w" },
    { programs: "nvme", commands: ["format|sanitize"] },
    { programs: "mdadm hdparm", commands: [""], with: "--zero-superblock --security-erase" },
    {
      programs: "systemctl",
      commands: [
        "poweroff|reboot|halt|kexec",
        "stop|disable|mask ssh*|systemd-*|networking|NetworkManager|firewalld",
      ],
    },
    { programs: "ufw csrutil", commands: ["disable|reset"] },
    { programs: "setenforce", commands: ["0|permissive"] },
    { programs: "nft", commands: ["flush ruleset"] },
    { programs: "tmutil", commands: ["delete*"] },
    {
      programs: "apt apt-get dnf yum apk",
      commands: ["remove|purge|erase|del ** libc6|glibc|systemd|coreutils|bash|sudo|apt|dpkg"],
      unless: "-s --simulate",
    },
  ],
};
