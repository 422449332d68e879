import datetime
import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from decimal import Decimal
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('labsite', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='Project',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('code', models.CharField(max_length=40, unique=True, verbose_name='Project code')),
                ('name', models.CharField(max_length=300, verbose_name='Project')),
                ('work_item', models.CharField(blank=True, max_length=300, verbose_name='Work item')),
                ('location', models.CharField(blank=True, max_length=300, verbose_name='Location')),
                ('contract_number', models.CharField(blank=True, max_length=100, verbose_name='Contract or request no.')),
                ('bilingual', models.BooleanField(default=True, verbose_name='Reports carry English beside the Vietnamese')),
                ('names_by_ip', models.BooleanField(default=True, verbose_name='Also name soils by Ip')),
                ('names_by_uscs', models.BooleanField(default=False, verbose_name='Also name soils by USCS (ASTM D2487)')),
                ('names_by_aashto', models.BooleanField(default=False, verbose_name='Also name soils by AASHTO M 145')),
                ('default_methods', models.JSONField(blank=True, default=dict, verbose_name='Default standards')),
                ('client', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='projects', to='labsite.client', verbose_name='Client')),
            ],
            options={
                'verbose_name': 'Project',
                'ordering': ['-pk'],
            },
        ),
        migrations.CreateModel(
            name='Layer',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=20, verbose_name='Layer')),
                ('description', models.CharField(blank=True, max_length=300, verbose_name='Description')),
                ('project', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='layers', to='samples.project', verbose_name='Project')),
            ],
            options={
                'verbose_name': 'Layer',
                'ordering': ['pk'],
            },
        ),
        migrations.CreateModel(
            name='Delivery',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('number', models.CharField(max_length=20, unique=True, verbose_name='Receipt no.')),
                ('received_on', models.DateField(default=django.utils.timezone.localdate, verbose_name='Date received')),
                ('delivered_by', models.CharField(blank=True, max_length=120, verbose_name='Delivered by')),
                ('remarks', models.CharField(blank=True, max_length=500, verbose_name='Remarks')),
                ('received_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='Received by')),
                ('project', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='deliveries', to='samples.project', verbose_name='Project')),
            ],
            options={
                'verbose_name': 'Delivery',
                'ordering': ['-pk'],
            },
        ),
        migrations.CreateModel(
            name='Borehole',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=60, verbose_name='Borehole or pit')),
                ('kind', models.CharField(choices=[('borehole', 'Borehole'), ('pit', 'Trial pit')], default='borehole', max_length=20, verbose_name='Kind')),
                ('ground_level', models.DecimalField(blank=True, decimal_places=2, max_digits=7, null=True, verbose_name='Ground level (m)')),
                ('position', models.CharField(blank=True, max_length=120, verbose_name='Coordinates or chainage')),
                ('project', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='boreholes', to='samples.project', verbose_name='Project')),
            ],
            options={
                'verbose_name': 'Borehole',
                'ordering': ['pk'],
            },
        ),
        migrations.CreateModel(
            name='Sample',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('number', models.CharField(editable=False, max_length=20, unique=True, verbose_name='Laboratory no.')),
                ('field_number', models.CharField(max_length=60, verbose_name='Sample no.')),
                ('depth_from', models.DecimalField(decimal_places=3, max_digits=7, validators=[django.core.validators.MinValueValidator(Decimal('0'))], verbose_name='Depth from (m)')),
                ('depth_to', models.DecimalField(blank=True, decimal_places=3, max_digits=7, null=True, verbose_name='Depth to (m)')),
                ('type', models.CharField(blank=True, choices=[('undisturbed', 'Undisturbed'), ('disturbed', 'Disturbed')], max_length=20, verbose_name='Sample type')),
                ('description', models.CharField(blank=True, max_length=1000, verbose_name='Soil description')),
                ('sampled_by', models.CharField(blank=True, max_length=120, verbose_name='Sampled by')),
                ('survey_unit', models.CharField(blank=True, max_length=200, verbose_name='Survey unit')),
                ('sampled_on', models.DateField(blank=True, null=True, validators=[django.core.validators.MinValueValidator(datetime.date(1950, 1, 1))], verbose_name='Date sampled')),
                ('received_on', models.DateField(default=django.utils.timezone.localdate, validators=[django.core.validators.MinValueValidator(datetime.date(1950, 1, 1))], verbose_name='Date received')),
                ('condition', models.CharField(blank=True, max_length=200, verbose_name='Condition on receipt')),
                ('wrapping_torn', models.BooleanField(default=False, verbose_name='Wrapping torn')),
                ('keeping', models.CharField(choices=[('hard', 'Sand or hard soil'), ('soft', 'Soft soil'), ('liquid', 'Liquid soil'), ('organic', 'Organic soil or peat')], default='soft', max_length=20, verbose_name='Keeps as')),
                ('storage_deadline', models.DateField(blank=True, db_index=True, editable=False, null=True, verbose_name='Storage deadline')),
                ('shelf', models.CharField(blank=True, max_length=60, verbose_name='Shelf')),
                ('reserve', models.CharField(blank=True, max_length=200, verbose_name='Reserve portion')),
                ('disposed_on', models.DateField(blank=True, null=True, verbose_name='Date disposed of')),
                ('borehole', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='samples', to='samples.borehole', verbose_name='Borehole')),
                ('delivery', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='samples', to='samples.delivery', verbose_name='Delivery')),
                ('layer', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='samples', to='samples.layer', verbose_name='Layer')),
                ('project', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='samples', to='samples.project', verbose_name='Project')),
            ],
            options={
                'verbose_name': 'Sample',
                'ordering': ['borehole_id', 'depth_from', 'pk'],
            },
        ),
        migrations.AddConstraint(
            model_name='layer',
            constraint=models.UniqueConstraint(models.F('project'), models.F('name'), name='one_layer_of_a_name', violation_error_message='This project already has a layer of that name.'),
        ),
        migrations.AddConstraint(
            model_name='borehole',
            constraint=models.UniqueConstraint(models.F('project'), models.F('name'), name='one_borehole_of_a_name', violation_error_message='This project already has a borehole or pit of that name.'),
        ),
        migrations.AddIndex(
            model_name='sample',
            index=models.Index(fields=['project', 'borehole', 'depth_from'], name='samples_sam_project_7d1dd3_idx'),
        ),
        migrations.AddIndex(
            model_name='sample',
            index=models.Index(fields=['shelf', 'id'], name='samples_sam_shelf_32a172_idx'),
        ),
        migrations.AddIndex(
            model_name='sample',
            index=models.Index(condition=models.Q(('disposed_on__isnull', False)), fields=['id'], name='disposed_samples'),
        ),
        migrations.AddConstraint(
            model_name='sample',
            constraint=models.UniqueConstraint(models.F('borehole'), models.F('field_number'), models.F('depth_from'), name='one_sample_of_a_number_and_depth', violation_error_message='This borehole already has a sample of that number at that depth.'),
        ),
    ]
